import { pbkdf2Sync } from 'node:crypto'
import * as fc from 'fast-check'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { networkOf } from '../../src/web/people/address.ts'
import { handleOf, tidyName } from '../../src/web/people/name.ts'
import { checkPassword, faultOf, hashPassword } from '../../src/web/people/password.ts'
import { isProof, proofOf } from '../../src/web/people/token.ts'

const base64 = (bytes) => bytes.toString('base64').replaceAll('=', '')
const SALT = Buffer.from('0123456789abcdef')

/** Made by Node's own PBKDF2, so that the format does not rest on the code under test. */
const phc = (password, bits, iterations) =>
  `$pbkdf2-sha${bits}$i=${iterations}$${base64(SALT)}$${base64(pbkdf2Sync(password, SALT, iterations, bits / 8, `sha${bits}`))}`

describe('a hash', () => {
  test('says how it was made, within the cap of Workers, and has a salt of its own', async () => {
    const [one, two] = [await hashPassword('the same password'), await hashPassword('the same password')]
    expect(one).toMatch(/^\$pbkdf2-sha512\$i=100000\$[\w+/]{22}\$[\w+/]{86}$/)
    expect(one).not.toBe(two)
    expect(await checkPassword('the same password', one)).toBe(one)
    expect(await checkPassword('The same password', one)).toBe(undefined)
  })

  test('opens for its password in any Unicode form, but not with a space more', async () => {
    const hash = phc('caf\u00e9 fin', 512, 100_000)
    expect(await checkPassword('cafe\u0301 \ufb01\uff4e', hash)).toBe(hash)
    expect(await checkPassword('caf\u00e9 fin ', hash)).toBe(undefined)
  })

  test.each([
    [256, 100_000],
    [512, 1000],
  ])('of SHA-%i and %i iterations gives way to a current one', async (bits, iterations) => {
    expect(await checkPassword('old', phc('old', bits, iterations))).toBe(phc('old', 512, 100_000))
  })

  test.each([
    ['current', phc('right', 512, 100_000)],
    ['weaker', phc('right', 512, 1000)],
    ['missing', undefined],
    ['plain text', 'wrong'],
    ['cut short', phc('wrong', 512, 100_000).slice(0, 50)],
    ['over the cap', phc('wrong', 512, 100_001)],
  ])('that is %s refuses a wrong password after the same work', async (_, stored) => {
    const spy = vi.spyOn(crypto.subtle, 'deriveBits')
    onTestFinished(() => spy.mockRestore())
    expect(await checkPassword('wrong', stored)).toBe(undefined)
    expect(spy.mock.calls.reduce((sum, [{ iterations }]) => sum + iterations, 0)).toBe(100_000)
  })
})

test.each([
  ['x'.repeat(11), 'short'],
  ['😀'.repeat(11), 'short'],
  ['e\u0301'.repeat(11), 'short'],
  ['x'.repeat(12), undefined],
  ['😀'.repeat(256), undefined],
  ['x'.repeat(257), 'long'],
  ['twelve\tletters', 'control'],
  ['twelve letters\ud800', 'control'],
])('a new password is measured in characters (%#)', (password, fault) => {
  expect(faultOf(password)).toBe(fault)
})

describe('a name', () => {
  test.each([
    ['Zo\u00eb', ' zoe\u0308 '],
    ['STRASSE', 'Straße'],
    ['ΟΔΟΣ', 'οδοσ'],
    ['admin', 'ａｄ\u200bｍin'],
    ['chief editor', 'Chief \u00a0Editor'],
  ])('%s is also %s', (one, other) => {
    expect(handleOf(tidyName(other))).toBe(handleOf(one))
  })

  test('keeps its accents', () => {
    expect(handleOf('Zoë')).not.toBe(handleOf('Zoe'))
  })

  test.each(['', '  ', '\u200b', 'a\0b', 'a\u001b[2J', 'a\u202eb', 'a\ud800', 'x'.repeat(255)])(
    'is refused (%#)',
    (name) => {
      expect(tidyName(name)).toBe(undefined)
    },
  )

  test('is found again by the spelling that was stored', async () => {
    const property = fc.property(fc.string({ unit: 'grapheme' }), (typed) => {
      const name = tidyName(typed)
      fc.pre(name !== undefined)
      expect([tidyName(name), handleOf(name)]).toEqual([name, handleOf(typed)])
    })
    await fc.assert(property, { seed: 8, numRuns: 2000 })
  })
})

test.each([
  ['203.0.113.7', '203.0.113.7'],
  ['2001:DB8:0:1:ffff::9', '2001:db8:0:1'],
  ['2001:0db8::1:2:3:4', '2001:db8:0:0'],
  ['2001::1:2:3:4:5', '2001:0:0:1'],
  ['::1', '0:0:0:0'],
  ['::ffff:203.0.113.7', '::ffff:cb00:7107'],
  ['not:an:address', 'not:an:address'],
])('the client at %s is %s', (address, network) => {
  expect(networkOf(address)).toBe(network)
})

test('a proof holds only for the hash that made it, and only as it was made', async () => {
  const proof = await proofOf('one')
  const tries = [
    isProof('one', proof),
    isProof('two', proof),
    isProof('one', `${proof}0`),
    isProof('one', ''),
  ]
  expect(await Promise.all(tries)).toEqual([true, false, false, false])
})
