// Renders one page with each engine. The views are built and bundled as an app's are.
import assert from 'node:assert/strict'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build as bundle } from 'esbuild'
import { Eta } from 'eta'
import Handlebars from 'handlebars'
import { build } from '../../src/build/build.ts'
import { compile } from '../../src/cosmo/index.ts'
import { measure, report } from './measure.ts'
import {
  byHand,
  COSMO,
  DATA,
  type Data,
  ETA,
  HANDLEBARS,
  MOONSTALK,
  withHono,
  withTags,
} from './views-page.ts'

type Render = (data: Data) => string

const RENDERS = 200

const ENTRY = `import page from './.rotas/views/routes/page.op.ts'
import moonstalk from './.rotas/views/routes/moonstalk.html.ts'
import { enter, ownVariables } from 'rotas/internal'
const withScope = (view) => (data) => view(ownVariables(enter(enter(undefined, { web: {} }), data)), { web: {} })
export default [withScope(page), withScope(moonstalk)]`

async function compiledViews(): Promise<Render[]> {
  // Inside the package, so that rotas resolves.
  const scratch = join(import.meta.dirname, '../../.scratch')
  mkdirSync(scratch, { recursive: true })
  const root = mkdtempSync(join(scratch, 'views-'))
  try {
    mkdirSync(join(root, 'routes'))
    writeFileSync(join(root, 'routes/page.op'), COSMO)
    writeFileSync(join(root, 'routes/moonstalk.html'), MOONSTALK)
    await build(root)
    const outfile = join(root, 'views.js')
    await bundle({
      stdin: { contents: ENTRY, resolveDir: root },
      bundle: true,
      format: 'esm',
      minify: true,
      outfile,
    })
    return ((await import(pathToFileURL(outfile).href)) as { default: Render[] }).default
  } finally {
    rmSync(root, { recursive: true })
  }
}

const [page, moonstalk] = await compiledViews()
const eta = new Eta({ autoTrim: false })
const etaTemplate = eta.compile(ETA)

const engines: Record<string, Render> = {
  'by hand': byHand,
  'Rotas page (.op)': page,
  'Rotas Moonstalk (.html)': moonstalk,
  'Rotas evaluator': compile(COSMO),
  'Rotas tags': withTags,
  Eta: (data) => eta.render(etaTemplate, data),
  'hono/html': withHono,
  Handlebars: Handlebars.compile(HANDLEBARS, { knownHelpersOnly: true }),
}

const expected = byHand(DATA)
const contenders = Object.entries(engines).map(([name, render]) => {
  const output = render(DATA)
  // Handlebars spells the apostrophe's entity in hexadecimal.
  assert.equal(output.replaceAll('&#x27;', '&#39;'), expected, `${name} gives another page`)
  const bytes = Buffer.byteLength(output)
  const contender = (): void => {
    // Counting the bytes joins the string's pieces, as sending it would.
    for (let i = 0; i < RENDERS; i++) assert.equal(Buffer.byteLength(render(DATA)), bytes)
  }
  return [name, contender]
})

const times = await measure(Object.fromEntries(contenders), { operations: RENDERS, rounds: 41, warmUp: 8 })
report(`Views: 50 posts with tags and comments, ${expected.length} characters`, times, 'by hand', 'µs')
