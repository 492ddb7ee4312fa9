// Hashes are PHC strings: $pbkdf2-sha512$i=100000$salt$hash
import { fromBase64, toUnpaddedBase64 } from '../../bytes/base64.ts'
import { isSameDigest } from '../../bytes/digest.ts'
import { utf8 } from '../../bytes/utf8.ts'

export const MIN_PASSWORD = 12
export const MAX_PASSWORD = 256

interface Recipe {
  /** Which SHA-2. */
  bits: number
  iterations: number
  salt: Uint8Array<ArrayBuffer>
}

/** Workers refuse more iterations, though their local runtime does not. SHA-512 makes each dearer to a GPU. */
const CURRENT = { bits: 512, iterations: 100_000 }
const FORMAT =
  /^\$pbkdf2-sha(256|512)\$i=([1-9]\d*)\$((?:[a-zA-Z\d+/]{4}){2,22}(?:[a-zA-Z\d+/]{2,3})?)\$[a-zA-Z\d+/]+$/

function recipeOf(hash: string): Recipe | undefined {
  const [, bits, iterations, salt] = FORMAT.exec(hash) ?? []
  if (!salt || Number(iterations) > CURRENT.iterations) return undefined
  return { bits: Number(bits), iterations: Number(iterations), salt: fromBase64(salt) }
}

async function derive(password: string, { bits, iterations, salt }: Recipe): Promise<string> {
  const key = await crypto.subtle.importKey('raw', utf8(password.normalize('NFKC')), 'PBKDF2', false, [
    'deriveBits',
  ])
  const hash = await crypto.subtle.deriveBits(
    { name: 'PBKDF2', hash: `SHA-${bits}`, iterations, salt },
    key,
    bits,
  )
  return `$pbkdf2-sha${bits}$i=${iterations}$${toUnpaddedBase64(salt)}$${toUnpaddedBase64(new Uint8Array(hash))}`
}

/** Why this cannot be a new password, if it cannot. */
export function faultOf(password: string): 'short' | 'long' | 'control' | undefined {
  if (password.length > 4 * MAX_PASSWORD) return 'long'
  const { length } = [...password.normalize('NFC')]
  if (length > MAX_PASSWORD) return 'long'
  if (/[\p{Cc}\p{Cs}]/u.test(password)) return 'control'
  return length < MIN_PASSWORD ? 'short' : undefined
}

export function hashPassword(password: string): Promise<string> {
  return derive(password, { ...CURRENT, salt: crypto.getRandomValues(new Uint8Array(16)) })
}

/**
 * If the password is right, gives the hash to keep from now on: the stored one, or a stronger one. A wrong
 * password takes the same work whether the hash is current, weaker or missing, so that time tells nothing.
 */
export async function checkPassword(password: string, stored = ''): Promise<string | undefined> {
  const recipe = recipeOf(stored)
  const used = recipe ?? { ...CURRENT, salt: new Uint8Array(16) }
  const isRight = isSameDigest(await derive(password, used), stored)
  if (used.bits === CURRENT.bits && used.iterations === CURRENT.iterations)
    return isRight ? stored : undefined
  // The salt stays, so that two sign-ins at once arrive at the same hash.
  if (isRight) return derive(password, { ...used, ...CURRENT })
  const spent = Math.floor((used.iterations * used.bits) / CURRENT.bits)
  await derive(password, { ...used, bits: CURRENT.bits, iterations: CURRENT.iterations - spent })
  return undefined
}
