import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { table } from '../../src/cosmo/values.ts'
import { link as general } from '../../src/web/link.ts'
import { linkMembers } from '../../src/web/members/links.ts'
import { link } from '../../src/web/views/link.ts'

const pick = (...values) => fc.constantFrom(...values)
const address = fc.array(pick('/', '/p', '/{a}', '/x-{b}', '/{a}', '/{length}', '/..', '{/b}', '{?a}'), {
  minLength: 1,
  maxLength: 3,
})
const params = fc.dictionary(
  pick('a', 'b', 'length'),
  pick(7, -1, 0.5, 'a-b', 'a/b', '..', '', 'é', null, [1]),
)

function outcome(make) {
  try {
    return make()
  } catch (error) {
    return error.message
  }
}

test("the quick path of a view's link and of web.link always gives what the general one does", async () => {
  await fc.assert(
    fc.property(address, params, (parts, values) => {
      const text = parts.join('')
      const calls = [
        [text, values],
        [table([text], Object.entries(values)), false],
        [[text, values], false],
      ]
      for (const call of calls)
        expect(outcome(() => link(...call))).toBe(outcome(() => general(text, values)))
      const member = () => linkMembers.link.call({ prefix: '', suffix: '' }, text, values)
      expect(outcome(member)).toBe(outcome(() => general(text, values)))
    }),
    { seed: 4, numRuns: 3000 },
  )
})
