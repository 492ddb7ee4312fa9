import { expect, test } from 'vitest'
import { decodeNodes, nodeBytes } from '../../src/router/table/encoding.ts'
import { NO_MATCH } from '../../src/router/table/walk.ts'

test.each([
  [2, [0, 1, 0xdfff, 0xfffe, NO_MATCH]],
  [4, [0, 0xffff, NO_MATCH]],
  [4, [70_000, NO_MATCH, 1]],
])('nodes take %i bytes each and come back whole: %j', (width, numbers) => {
  const bytes = nodeBytes(Int32Array.from(numbers))
  expect(bytes.length).toBe(width * numbers.length)
  expect([...decodeNodes(Buffer.from(bytes).toString('base64'), numbers.length)]).toEqual(numbers)
})
