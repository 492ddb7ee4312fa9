import { describe, expect, test } from 'vitest'
import { filesIn } from '../support/repository.ts'
import { serve } from '../support/worker.ts'

const HELLO = [
  ['/hello', 200, 'Hello, World'],
  ['/hello/bob', 200, 'Hello, bob'],
  ['/hello/bob/x', 404, 'Not Found'],
]

const CALCULATOR = [
  ['/calc/div?x=3.0&y=2.0', 200, '{"ret":1.5}'],
  ['/calc/mul?y=2&x=3', 200, '{"ret":6}'],
  ['/calc/div?x=3.0&y=0.0', 400, '{"errmsg":"Division by zero"}'],
  ['/calc/div?x=a&y=b', 400, '{"errmsg":{"x":"NOT_DECIMAL","y":"NOT_DECIMAL"}}'],
  ['/calc/div', 400, '{"errmsg":{"x":"REQUIRED","y":"REQUIRED"}}'],
  ['/calc/idiv', 404, '{"errmsg":"404 Not Found"}'],
  ['/calc/div?z=top', 404, '{"errmsg":"404 Not Found"}'],
]

describe.each([
  ['hello', HELLO],
  ['calculator', CALCULATOR],
  ['two-level', [...HELLO, ...CALCULATOR, ['/other', 404, 'Not Found']]],
])('examples/%s', (name, replies) => {
  const files = filesIn('examples', 'hello', 'calculator', 'two-level')
  const config = String(files[`${name}/wrangler.toml`]).replace('worker.ts', `${name}/worker.ts`)
  const app = serve({ ...files, 'worker.ts': '', 'wrangler.toml': config })

  test.each(replies)('%s gives %i %s', async (path, status, body) => {
    const response = await app.fetch(path)
    expect([response.status, await response.text()]).toEqual([status, body])
  })
})
