import { secureHeaders } from 'hono/secure-headers'

export default secureHeaders({
  contentSecurityPolicy: { defaultSrc: ["'self'"], scriptSrc: ["'none'"], imgSrc: ["'self'", 'https:'] },
  referrerPolicy: 'same-origin',
  strictTransportSecurity: false,
})
