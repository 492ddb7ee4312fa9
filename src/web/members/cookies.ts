import { type CookieOptions, parse, serialize } from 'hono/utils/cookie'
import { type Members, visitOf } from '../web.ts'
import { sign, SIGNATURE_LENGTH, verify } from './signature.ts'

/** Browsers drop a longer one without a word. */
const MAX_COOKIE = 4096

export const cookieMembers: Members<'cookies' | 'signedCookie' | 'setCookie' | 'deleteCookie'> = {
  get cookies() {
    const { kept, request } = visitOf(this)
    return (kept.cookies ??= parse(request.headers.get('cookie') ?? ''))
  },

  signedCookie(name) {
    return verify(visitOf(this), name, this.cookies[name])
  },

  setCookie(name, given, { signed, ...asked } = {}) {
    if ('prefix' in asked)
      throw new TypeError(`A cookie's prefix is part of its name; write '__Host-${name}'`)
    // An option that is undefined must not undo a safe default.
    const options: CookieOptions = Object.fromEntries(
      Object.entries(asked).filter(([, each]) => each !== undefined),
    )
    const visit = visitOf(this)
    // One character too many is enough to refuse it by, so the rest is not encoded.
    const value = String(given)
      .slice(0, MAX_COOKIE + 1)
      .toWellFormed()
    const secure =
      this.request.url.startsWith('https:') ||
      /^__(?:host|secure)-/i.test(name) ||
      /none/i.test(`${options.sameSite}`)
    const all = { path: '/', httpOnly: true, sameSite: 'Lax', secure, ...options } as CookieOptions
    const line = serialize(name, value, all)
    if (line.split(';')[0].length + (signed ? SIGNATURE_LENGTH : 0) > MAX_COOKIE)
      throw new RangeError(`The cookie ${name} is longer than the ${MAX_COOKIE} bytes that browsers keep`)

    visit.isPersonal = true
    const { headers } = this
    if (!signed && !visit.pending) return headers.append('set-cookie', line)
    const expiry =
      options.maxAge === undefined ? options.expires?.getTime() : Date.now() + options.maxAge * 1000
    const made = signed ? sign(visit, name, value, expiry) : value
    // Each waits for the one before, as the last cookie of a name is the one that a browser keeps.
    visit.pending = Promise.all([made, visit.pending]).then(([text]) =>
      this.headers.append('set-cookie', serialize(name, text, all)),
    )
  },

  deleteCookie(name, options) {
    this.setCookie(name, '', { ...options, signed: false, maxAge: 0 })
  },
}
