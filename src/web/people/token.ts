import { toUnpaddedBase64 } from '../../bytes/base64.ts'
import { hmac, isSameDigest, sha256 } from '../../bytes/digest.ts'
import { hex } from '../../bytes/hex.ts'
import { utf8 } from '../../bytes/utf8.ts'

/** 256 random bits. */
export function newToken(): string {
  return hex(crypto.getRandomValues(new Uint8Array(32)))
}

export function isToken(text: string | undefined): text is string {
  return /^[\da-f]{64}$/.test(text ?? '')
}

/** What the database holds in place of a token, a typed name or an address. It differs from site to site. */
export async function digestOf(site: string, text: string): Promise<string> {
  return toUnpaddedBase64(await sha256(utf8(`${site}\n${text}`)))
}

/** Shows that its holder once knew a password. The key is the stored hash, so that no secret needs setting. */
export async function proofOf(hash: string, token = newToken()): Promise<string> {
  return `${token}.${hex(await hmac(hash, token))}`
}

export async function isProof(hash: string, proof: string): Promise<boolean> {
  return isSameDigest(await proofOf(hash, proof.slice(0, 64)), proof)
}
