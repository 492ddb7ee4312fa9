import { expect, test } from 'vitest'
import { link } from '../../src/web/link.ts'

test.each([
  ['/post/{id}', { id: 0 }, '/post/0'],
  [
    '/post/{id}',
    { id: 'a/b?', page: 2, tag: ['x y', '&'], none: undefined },
    '/post/a%2Fb%3F?page=2&tag=x%20y&tag=%26',
  ],
  ['/s{?q}{#part}', { q: 1, page: 2, part: 'end' }, '/s?q=1&page=2#end'],
  ['/files/{+path}', { path: 'a/50%25?#' }, '/files/a/50%2525%3F%23'],
  ['/hello{/name}', undefined, '/hello'],
  ['{/lang}', { lang: '' }, '/'],
])('%s with %j', (address, params, expected) => {
  expect(link(address, params)).toBe(expected)
})

test.each([
  ['/post/{id}', {}, 'needs a value for id'],
  ['/post/{id}', { id: '' }, 'needs a value for id'],
  ['/post/{id}', { id: '..' }, 'another address'],
  ['/{+path}', { path: '/example.com' }, 'another address'],
])('%s refuses %j', (address, params, message) => {
  expect(() => link(address, params)).toThrow(message)
})
