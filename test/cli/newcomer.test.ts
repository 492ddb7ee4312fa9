import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { REPOSITORY, rotas, writeApp } from '../support/files.ts'

const GET = "export const GET = () => 'x'\n"

test('rotas routes lists an app in which only some routes are locked', () => {
  const { stdout } = rotas(REPOSITORY, 'routes')
  expect(stdout).toMatch(/^GET +\/ +routes\/index\.ts$/m)
  expect(stdout).toMatch(/^GET +\/editor +routes\/editor\/index\.ts +Editor$/m)
})

test.each([
  ["import { cache } from 'rotas'\nexport const GET = cache(() => 'x')", /^routes\/a.ts:1:10: .*"cache"/m],
  [
    "import x from 'not-installed'\nexport const GET = x",
    /^routes\/a.ts:1:15: Could not resolve "not-installed"/m,
  ],
])('rotas check follows an import into its package (%#)', (code, message) => {
  const { status, stdout, stderr } = rotas(writeApp({ 'routes/a.ts': code }), 'check')
  expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(message)])
})

test("a file named as another router's parameter gets a warning", () => {
  expect(rotas(writeApp({ 'routes/:id.ts': GET }), 'build').stderr).toContain('for a parameter, write [name]')
})

test("translating an application's terms in the site's vocabulary leaves no warning", () => {
  const root = writeApp({
    'routes/a.ts': GET,
    'rotas.config.ts': "export default { applications: { people: '/account' } }",
    'vocabulary/en.json': '{}',
    'vocabulary/de.json': readFileSync('applications/people/vocabulary/en.json'),
  })
  const { status, stdout, stderr } = rotas(root, 'check', '--strict')
  expect([status, stdout + stderr]).toEqual([0, expect.not.stringContaining('translated')])
})
