// A signed cookie is VALUE.EXPIRY.MAC. EXPIRY is in epoch seconds, or empty. MAC is the base64url of an
// HMAC-SHA-256 over the JSON of [site, name, VALUE, EXPIRY], so a cookie is good for one name on one site.
import { toBase64Url } from '../../bytes/base64.ts'
import { hmac, isSameDigest } from '../../bytes/digest.ts'
import type { Visit } from '../visit.ts'

const MIN_SECRET = 32

/** The first signs, and any may verify, so that a secret can be changed without signing everybody out. */
function secretsOf({ env }: Visit): string[] {
  const setting = (env as { COOKIE_SECRET?: unknown } | undefined)?.COOKIE_SECRET
  const secrets = String(setting ?? '')
    .trim()
    .split(/\s+/)
  if (secrets.some(({ length }) => length < MIN_SECRET))
    throw new Error(
      `Signed cookies need COOKIE_SECRET, of at least ${MIN_SECRET} random characters; put it in .dev.vars, and run wrangler secret put COOKIE_SECRET`,
    )
  return secrets
}

async function macOf(secret: string, signed: string[]): Promise<string> {
  return toBase64Url(await hmac(secret, JSON.stringify(signed)))
}

/** What signing adds to a value's length, at most. */
export const SIGNATURE_LENGTH = 56

/** Throws at once, not in the promise, if there is no secret. */
export function sign(visit: Visit, name: string, value: string, expiry: number | undefined): Promise<string> {
  const seconds = expiry === undefined ? '' : String(Math.max(0, Math.ceil(expiry / 1000)))
  return macOf(secretsOf(visit)[0], [visit.site, name, value, seconds]).then(
    (mac) => `${value}.${seconds}.${mac}`,
  )
}

export async function verify(visit: Visit, name: string, cookie = ''): Promise<string | undefined> {
  const secrets = secretsOf(visit)
  const parts = cookie.split('.')
  const [seconds, mac] = parts.splice(-2)
  if (parts.length === 0 || (seconds !== '' && Number(seconds) * 1000 <= Date.now())) return undefined
  const value = parts.join('.')
  for (const secret of secrets)
    if (isSameDigest(await macOf(secret, [visit.site, name, value, seconds]), mac)) return value
  return undefined
}
