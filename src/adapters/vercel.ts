import { host } from './host.ts'
import type { Bundle } from './site.ts'

interface Context {
  waitUntil?(work: Promise<unknown>): void
}

/** Where Vercel's runtime keeps the current request's context, and where its own `waitUntil` looks. */
const CONTEXT = Symbol.for('@vercel/request-context')

/** The function is behind a proxy, which sets both of these headers whatever the client sent. */
function originOf({ headers, url }: Request): string | undefined {
  const inner = new URL(url)
  const scheme = headers.get('x-forwarded-proto') ?? inner.protocol.slice(0, -1)
  const name = headers.get('x-forwarded-host') ?? inner.host
  return /^https?$/.test(scheme) ? URL.parse(`${scheme}://${name}`)?.origin : undefined
}

export default function adapt(bundle: Bundle): {
  fetch(request: Request, given?: Context): Promise<Response>
} {
  const answer = host(bundle)
  return {
    fetch(request, given) {
      const current = (Reflect.get(globalThis, CONTEXT) as { get?(): Context } | undefined)?.get?.()
      const context = current?.waitUntil ? current : given
      return answer(request, {
        origin: originOf(request),
        ip: request.headers.get('x-real-ip'),
        country: request.headers.get('x-vercel-ip-country'),
        waitUntil: (work) => context?.waitUntil?.(work),
      })
    },
  }
}
