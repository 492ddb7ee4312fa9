import { expect, test } from 'vitest'
import { workerFirst } from '../../src/web/worker-first.ts'

test.each([
  [undefined, '/a', undefined],
  [false, '/a', undefined],
  [true, '/a', true],
  [[], '/a', undefined],
  [['/a/*'], '/a/b/c', true],
  [['/a/*'], '/x/a/b', undefined],
  [['/a.b', '/c(d|e)'], '/a-b', undefined],
  [['/a.b', '/c(d|e)'], '/c(d|e)', true],
  [['!/a/open/*', '/a/*'], '/a/open/b', false],
  [['/a/*', '!/b'], '/b', false],
])('with run_worker_first as %j, whether the Worker is first for %s is %s', (rules, path, verdict) => {
  expect(workerFirst(rules)(path)).toBe(verdict)
})
