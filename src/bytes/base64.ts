/** More arguments than this in one call could overflow the stack. */
const PIECE = 8192

export function toBase64(bytes: Uint8Array): string {
  let binary = ''
  for (let at = 0; at < bytes.length; at += PIECE)
    binary += String.fromCharCode(...bytes.subarray(at, at + PIECE))
  return btoa(binary)
}

export function toUnpaddedBase64(bytes: Uint8Array): string {
  return toBase64(bytes).replaceAll('=', '')
}

/** With no padding, and no character that a URL or a cookie would escape. */
export function toBase64Url(bytes: Uint8Array): string {
  return toUnpaddedBase64(bytes).replaceAll('+', '-').replaceAll('/', '_')
}

/** Padding is optional. Throws for text that is not base64. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text)
  const bytes = new Uint8Array(binary.length)
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i)
  return bytes
}

export function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  return fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'))
}
