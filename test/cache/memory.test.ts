import { expect, test } from 'vitest'
import { Memory } from '../../src/web/cache/memory.ts'

test('memory stays within its limit under 100,000 keys, and keeps what is being read', () => {
  const memory = new Memory(1_000_000)
  memory.set('popular', 'page', 4000)
  const keys = Array.from({ length: 100_000 }, (_, i) => `/page/${i}`)
  for (const [i, key] of keys.entries()) {
    memory.set(key, i, 4000)
    if (i % 50 === 0) memory.get('popular')
  }
  const kept = keys.filter((key) => memory.get(key) !== undefined)
  expect(kept.length).toBeGreaterThan(150)
  expect(kept.length * 4000).toBeLessThan(1_000_000)
  expect([kept.at(-1), memory.get('popular')]).toEqual([keys.at(-1), 'page'])
})

test('a value that is replaced gives its room back', () => {
  const memory = new Memory(100_000)
  memory.set('other', 1)
  for (let i = 0; i < 100; i++) memory.set('key', i, 40_000)
  expect([memory.get('other'), memory.get('key')]).toEqual([1, 99])
})
