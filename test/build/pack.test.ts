import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { serve } from '../support/worker.ts'

const NOTE = "import { note } from '../_log.ts'\n"
const many = Array.from({ length: 70 }, (_, i) => [
  `routes/many/${i}.ts`,
  `${NOTE}var name = note('${i}')\nexport const GET = () => name`,
])

const FORMS = {
  declared: "export async function GET() { return later() }\nfunction later() { return 'declared' }",
  typed: `import type { Handler } from 'rotas'
    export interface DTO { a: string }
    export type ID = string
    export enum Kind { typed }
    export const { GET, other }: { GET: Handler; other: number } = { GET: () => Kind[0], other: 1 }`,
  tight:
    "let word = 'loose'\nimport { basename } from '../_log.ts'\n(word = basename('a/tight'))\nexport const GET = () => word // the end",
  listed: "const GET = () => 'listed'\nexport { GET }",
  awaits: "const word = await Promise.resolve('awaits')\nexport const GET = () => word",
  lazy: "export const GET = async () => (await import('../_log.ts')).basename('a/lazy')",
  spaced: "namespace Words { export const own = 'spaced' }\nexport const GET = () => Words.own",
  quoted: 'export const GET = () => `\nexport default import("x")\nquoted`.split("\\n")[2]',
}

const app = serve({
  ...Object.fromEntries(many),
  ...Object.fromEntries(Object.entries(FORMS).map(([name, code]) => [`routes/form/${name}.ts`, code])),
  'routes/_log.ts': `export const log = []
    export const note = (name) => (log.push(name), name)
    export const basename = (path) => path.split('/').at(-1)`,
  'routes/log.ts': "import { log } from './_log.ts'\nexport const GET = () => log",
  'routes/shared/a.ts': 'let count = 0\nexport const GET = () => String(++count)',
  'routes/shared/b.ts': "import { GET as a } from './a.ts'\nexport const GET = () => a()",
  'routes/twice.ts': 'let count = 0\nexport const GET = () => String(++count)',
  'rotas.config.ts': "export default { addresses: [{ matches: '/again', controller: 'twice' }] }",
  'routes/fails.ts':
    "// one\nimport { log } from './_log.ts'\n\nexport const GET = () => {\n  throw new Error('no')\n}",
})

test('modules with the same imports share a pack, and each is evaluated once, when it is first needed', async () => {
  expect(readdirSync(join(app.root, '.rotas/packs')).length).toBeLessThan(12)
  const asked = ['69', '3', '69', '40']
  for (const name of asked) expect(await app.text(`/many/${name}`)).toBe(name)
  expect(await app.json('/log')).toEqual(['69', '3', '40'])
})

test.each(Object.keys(FORMS))('a module that is %s works as it would alone', async (name) => {
  expect(await app.text(`/form/${name}`)).toBe(name)
})

test.each([
  ['/shared/a', '/shared/b'],
  ['/twice', '/again'],
])('%s and %s use one instance of their module', async (first, second) => {
  expect([await app.text(first), await app.text(second)]).toEqual(['1', '2'])
})

test("the bundle's source map leads to the route file's own line", async () => {
  const { build } = await import('esbuild')
  const { SourceMap } = await import('node:module')
  const options = {
    absWorkingDir: app.root,
    bundle: true,
    format: 'esm',
    sourcemap: true,
    write: false,
    outfile: 'out.js',
  }
  const [map, code] = (await build({ ...options, entryPoints: ['.rotas/worker.js'] })).outputFiles
  const lines = code.text.split('\n')
  const line = lines.findIndex((text) => text.includes('throw new Error("no")'))
  expect(new SourceMap(JSON.parse(map.text)).findEntry(line, lines[line].indexOf('throw'))).toMatchObject({
    originalSource: 'routes/fails.ts',
    originalLine: 4,
  })
})
