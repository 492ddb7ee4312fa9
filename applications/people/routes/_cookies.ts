import type { Web } from 'rotas'
import { digestOf, isToken } from 'rotas/internal/people'

const YEAR = 365 * 86_400

function isSecure(web: Web): boolean {
  return web.request.url.startsWith('https:')
}

/** With this prefix, neither a subdomain nor a page over HTTP can plant a sign-in of its own. */
export function signInCookie(web: Web): string {
  return isSecure(web) ? '__Host-rotas_sign_in' : 'rotas_sign_in'
}

export function knownCookie(web: Web): string {
  return isSecure(web) ? '__Secure-rotas_known' : 'rotas_known'
}

/** The request's sign-in as the database has it, or '' for none. */
export async function signInDigest(web: Web): Promise<string> {
  const token = web.cookies[signInCookie(web)]
  return isToken(token) ? digestOf(web.site, token) : ''
}

/** It outlives the sign-in, so only the sign-in page gets it: anywhere else it would keep pages from the cache. */
export function setKnown(web: Web, proof: string): void {
  web.setCookie(knownCookie(web), proof, { path: web.link('/sign-in'), maxAge: YEAR, sameSite: 'Strict' })
}
