import { join } from 'node:path'
import { build as bundle } from 'esbuild'
import { expect, onTestFinished, test, vi } from 'vitest'
import { readApp } from '../../src/build/app.ts'
import { build } from '../../src/build/build.ts'
import { typeErrors, writeApp } from '../support/files.ts'

const BASE = {
  'routes/index.op': 'Hi',
  'vocabulary/en.json': '{ "hi": "Hi" }',
  'vocabulary/fr.json': '{ "hi": "Salut" }',
}
const config = (text) => ({ 'rotas.config.ts': `export default { ${text} }` })
const read = (files) => readApp(writeApp({ ...BASE, ...files }))
const lines = (problems) =>
  problems.map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`)

test.each([
  [
    { 'vocabulary/fr.json': '{\n "hi": "Salut {nom}" }' },
    'vocabulary/fr.json:2:2: hi has {nom} here, but no placeholder in vocabulary/en.json',
  ],
  [{ 'vocabulary/french.json': '{}' }, 'vocabulary/french.json:1:1: french is not a language'],
  [{ 'vocabulary/de.yaml': 'a: b' }, 'vocabulary/de.yaml:1:1: a vocabulary is JSON'],
  [{ 'vocabulary/pt-BR.json': '{}', 'vocabulary/pt_br.json': '{}' }, 'vocabulary/pt-BR.json is in pt-BR too'],
  [config("languages: ['en', 'english']"), 'rotas.config.ts:1:36: english is not a language'],
  [config("languages: ['fr', 'FR']"), 'rotas.config.ts:1:36: fr is listed twice'],
  [
    { 'sites/a.test/vocabulary/de.json': '{}', 'sites/a.test/vocabulary/it.json': '{}' },
    'nothing says which language is the default',
  ],
  [
    { 'routes/about.fr.op': 'x' },
    'routes/about.fr.op:1:1: this is the fr version of a view that is missing; add routes/about.op',
  ],
  [{ 'routes/index.fr.html': 'x' }, 'routes/index.fr.html:1:1: this is a version of routes/index.op'],
  [{ 'routes/index.fr.op': '<a href="' }, 'routes/index.fr.op:1:10: this view ends'],
  [{ 'routes/index.fr.op': "$include{ 'index.op' }" }, 'routes/index.fr.op:1:1: this include makes a cycle'],
  [
    { 'routes/index.fr.op': 'x', 'routes/a.op': "$include{ 'index.fr.op' }" },
    "routes/a.op:1:1: index.fr.op is a view's version",
  ],
  [
    { 'routes/index.fr.op': 'x', 'routes/a.ts': "export const GET = (web) => web.page('index.fr.op')" },
    'routes/a.ts:1:29: there is no view at',
  ],
  [
    { 'routes/_layout.op': '$content', 'routes/_layout.fr.op': 'x' },
    'routes/_layout.fr.op:1:1: this layout never shows the page',
  ],
])('mistake %# fails the build, with its place', (files, message) => {
  expect(() => read(files)).toThrow(message)
})

test('what is never shown gets a warning, and a version in a language that the site has dropped gets no address', () => {
  const app = read({
    ...config("languages: ['en']"),
    'vocabulary/README.md': 'For translators',
    'vocabulary/abuot/en.json': '{}',
    'routes/index.de.op': 'Hallo',
    'routes/index.min.op': '',
    'routes/run.pl.op': '',
  })
  expect(app.sites[0].routes.map(({ addresses }) => addresses[0].text).sort()).toEqual([
    '/',
    '/index.min',
    '/run.pl',
  ])
  expect(lines(app.warnings)).toEqual([
    'vocabulary/fr.json:1:1: the site does not speak fr; add it to languages in rotas.config.ts',
    'routes/index.de.op:1:1: this is never shown, as the site does not speak de; add it to languages in rotas.config.ts',
    'vocabulary/abuot/en.json:1:1: there is no page or folder routes/abuot for these terms; rename their folder',
  ])
})

test("a site's override of an application's view drops its versions, and one of a vocabulary adds to it", () => {
  const { sites } = read({
    'applications/shop/routes/a.op': '',
    'applications/shop/routes/a.fr.op': '',
    'applications/shop/routes/b.op': '',
    'applications/shop/vocabulary/en.json': '{ "pay": "Pay", "till": "Till" }',
    'sites/a.test/rotas.config.ts':
      "export default { languages: ['en', 'fr'], applications: { shop: '/shop' } }",
    'sites/a.test/applications/shop/routes/a.op': '',
    'sites/a.test/applications/shop/routes/b.fr.op': '',
    'sites/a.test/applications/shop/vocabulary/en.json': '{ "pay": "Settle" }',
  })
  const { versions, folders } = sites[1].languages
  expect([...versions.keys()]).toEqual(['applications/shop/routes/b.op'])
  expect([...folders[0].languages.get('en').values()].map(({ term }) => term)).toEqual(['Settle', 'Till'])
  expect(sites[1].routes).toHaveLength(2)
})

test('each site lists the terms that a language lacks, and those that are named and that none has', () => {
  const { sites } = read({
    ...config("languages: ['en-GB', 'fr', 'fr-CA'], applications: { shop: '/shop' }"),
    'vocabulary/en.json': '{ "hi": "Hi",\n  "bye": "Bye" }',
    'vocabulary/fr.json': '{ "hi": "Salut", "bye": "", "own": "Mien", "pay": "Payer" }',
    'vocabulary/fr-CA.json': '{ "bye": "Bonjour" }',
    'applications/shop/vocabulary/en.json': '{ "pay": "Pay", "till": "Till" }',
    'routes/index.op': "$l|hi $L|a\n$(l('b', 2)) $l{ 'c' } $web|l|d $ts{[[ l.e ]]} S.A.R.L.x l.y",
    'routes/view.html': '?(l.hi) ?(L.f)\n?([1].map((l) => l.length))',
    'routes/code.ts': "export const GET = ({ l }) => l.g // l.no\nexport const POST = (web) => web.L('h')",
    'routes/other.ts': 'export const GET = () => [[]].map((l) => l.length)',
    'sites/a.test/routes/index.op': '$l|z',
  })
  expect(lines(sites[0].untranslated).map((line) => line.split(';')[0])).toEqual([
    'applications/shop/vocabulary/en.json:1:17: till is not translated into fr',
    'applications/shop/vocabulary/en.json:1:17: till is not translated into fr-CA',
    'routes/code.ts:1:31: no vocabulary has the term g',
    'routes/code.ts:2:30: no vocabulary has the term h',
    'routes/index.op:1:7: no vocabulary has the term a',
    'routes/index.op:2:1: no vocabulary has the term b',
    'routes/index.op:2:14: no vocabulary has the term c',
    'routes/index.op:2:24: no vocabulary has the term d',
    'routes/index.op:2:40: no vocabulary has the term e',
    'routes/view.html:1:11: no vocabulary has the term f',
    'vocabulary/en.json:2:3: bye is not translated into fr',
    'vocabulary/fr.json:1:29: own is not translated into en-GB',
  ])
  expect(sites[0].untranslated.at(-1).message).toMatch(/add it to vocabulary\/en.json$/)
  expect(sites[1].untranslated).toEqual([])
})

async function bundled(files, development) {
  const root = writeApp(files)
  await build(root, { development })
  const outfile = join(root, 'bundle.mjs')
  const { metafile } = await bundle({
    entryPoints: [join(root, '.rotas/worker.js')],
    bundle: true,
    format: 'esm',
    outfile,
    metafile: true,
  })
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs)
  return {
    outfile,
    carried: inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([file]) => file),
  }
}

test('an app with no languages carries none of their code', async () => {
  const routes = { 'routes/index.op': '$l|x $(format.date(1)) $web|language' }
  const ofLanguages = async (files) =>
    (await bundled(files)).carried.filter((file) => file.includes('web/languages/'))
  expect(await ofLanguages(routes)).toEqual([])
  expect(await ofLanguages({ ...BASE, ...routes })).not.toEqual([])
})

test('in development a term that the language lacks is flagged', async () => {
  const { outfile } = await bundled(
    { ...BASE, 'vocabulary/fr.json': '{}', 'routes/index.op': '$l|hi $L|none' },
    true,
  )
  const { default: worker } = await import(outfile)
  const said = async (language) =>
    (await worker.fetch(new Request('http://a/', { headers: { 'accept-language': language } }))).text()
  expect([await said('en'), await said('fr')]).toEqual(['Hi ⚑none', '⚑hi ⚑none'])
})

test('an isolate parses only the vocabularies that a request looks in, and each once', async () => {
  const { outfile } = await bundled({
    ...BASE,
    'routes/index.op': '$l|hi',
    'routes/other.op': '$l|hi',
    'vocabulary/other/fr.json': '{ "hi": "Coucou" }',
  })
  const parse = vi.spyOn(JSON, 'parse')
  onTestFinished(() => parse.mockRestore())
  const { default: worker } = await import(outfile)
  const request = new Request('http://a/', { headers: { 'accept-language': 'fr' } })
  for (let i = 0; i < 2; i++) expect(await (await worker.fetch(request)).text()).toBe('Salut')
  expect(parse.mock.calls.flat().filter((text) => /^\[\["hi"/.test(text))).toEqual(['[["hi","Salut"]]'])
})

test("a handler's terms are typed", () => {
  const errors = typeErrors({
    'vocabulary/en.json': '{ "hi": "Hi", "length": "Length" }',
    'routes/index.ts': `import type { Handler } from 'rotas'
      export const GET: Handler = ({ l, L, format }) => {
        const texts: string[] = [l.hi, L.length, l('hi', 2), l(String(1), { a: 1 }), format.date(new Date(), 'short')]
        return [texts, l.ho]
      }`,
  })
  expect(errors).toEqual([expect.stringContaining("Property 'ho' does not exist")])
})
