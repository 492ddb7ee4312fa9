import { isSame, toBase64, utf8 } from './bytes.ts'

function hex(bytes: ArrayBuffer | Uint8Array): string {
  return Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, '0')).join('')
}

/** 256 random bits. */
export function newToken(): string {
  return hex(crypto.getRandomValues(new Uint8Array(32)))
}

export function isToken(text: string | undefined): text is string {
  return /^[\da-f]{64}$/.test(text ?? '')
}

/** What the database holds in place of a token, a typed name or an address. It differs from site to site. */
export async function digestOf(site: string, text: string): Promise<string> {
  return toBase64(await crypto.subtle.digest('SHA-256', utf8(`${site}\n${text}`)))
}

/** Shows that its holder once knew a password. The key is the stored hash, so that no secret needs setting. */
export async function proofOf(hash: string, token = newToken()): Promise<string> {
  const key = await crypto.subtle.importKey('raw', utf8(hash), { name: 'HMAC', hash: 'SHA-256' }, false, [
    'sign',
  ])
  return `${token}.${hex(await crypto.subtle.sign('HMAC', key, utf8(token)))}`
}

export async function isProof(hash: string, proof: string): Promise<boolean> {
  return isSame(await proofOf(hash, proof.slice(0, 64)), proof)
}
