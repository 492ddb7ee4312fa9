import { createHash, createHmac } from 'node:crypto'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromBase64, fromBase64Url, toBase64, toBase64Url, toUnpaddedBase64 } from '../src/bytes/base64.ts'
import { hmac, isSameDigest, sha256 } from '../src/bytes/digest.ts'
import { hex } from '../src/bytes/hex.ts'

// Cookies, cursors and password hashes are stored in these spellings, so none may ever change.
test('bytes are spelled and digested as Node does it', async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array(), async (bytes) => {
      const spelled = (encoding) => Buffer.from(bytes).toString(encoding)
      expect([toBase64(bytes), toBase64Url(bytes), hex(bytes)]).toEqual(
        ['base64', 'base64url', 'hex'].map(spelled),
      )
      expect(fromBase64(toUnpaddedBase64(bytes))).toEqual(bytes)
      expect(fromBase64Url(spelled('base64url'))).toEqual(bytes)
      expect(hex(await sha256(bytes))).toBe(createHash('sha256').update(bytes).digest('hex'))
      const text = spelled('latin1')
      expect(hex(await hmac('clé', text))).toBe(createHmac('sha256', 'clé').update(text).digest('hex'))
    }),
    { seed: 1, numRuns: 100, examples: [[Uint8Array.from({ length: 20_000 }, (_, i) => i)]] },
  )
})

test.each([
  ['abc', 'abc', true],
  ['abc', 'abd', false],
  ['abc', 'ab', false],
  ['', 'abc', false],
])('whether the digests %j and %j are the same is %s', (a, b, isSame) => {
  expect(isSameDigest(a, b)).toBe(isSame)
})
