import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { parse as parseJsonc, printParseErrorCode } from 'jsonc-parser'
import { parse as parseToml } from 'smol-toml'
import { build } from '../../src/build/build.ts'
import { CLI, REPOSITORY, writeApp } from '../support/files.ts'
import { commandProblems, commandsIn, rotasArguments } from './commands.ts'
import { APP } from './fixtures.ts'
import { complete, SHOWN } from './fragment.ts'
import { samplesIn } from './markdown.ts'

const TSC = join(REPOSITORY, 'node_modules/typescript/bin/tsc')
const TSCONFIG = JSON.stringify({
  extends: '../../tsconfig.json',
  compilerOptions: { lib: ['es2024', 'esnext.disposable'], types: ['@cloudflare/workers-types', 'node'] },
  include: ['**/*.ts', '.rotas/types.d.ts'],
})

/** What a Node program prints. One that fails in silence gives its error. */
function node(cwd, ...args) {
  const env = { ...process.env, NO_COLOR: '1', NODE_NO_WARNINGS: '1' }
  return new Promise((resolve) => {
    execFile(process.execPath, args, { cwd, env }, (error, out, err) =>
      resolve(out + err || (error?.message ?? '')),
    )
  })
}

function refuse(...problems) {
  if (problems.length > 0) throw new Error(problems.join('\n'))
}

/** A transcript is run in the blog. Other output comes from the fixture's command, in the fixture's files. */
async function checkOutput({ code }, { isDrawing, command, files }) {
  if (isDrawing) return
  const [, typed = command, shown] = /^(?:\$ (.*)\n)?([^]*)/.exec(code)
  const given = typed && rotasArguments(commandsIn(typed)[0])
  if (!given) refuse('nothing checks this sample; name its language, or describe it in test/docs/fixtures.ts')
  const printed = await node(files ? writeApp(files) : REPOSITORY, CLI, ...given)
  if (!printed.includes(shown)) refuse(`${typed} prints:\n${printed}`)
}

/** Checks what needs no app. Gives the files that a sample adds to one, and the path that runs it. */
async function place(sample, fixture) {
  const { language, code, line } = sample
  const file = sample.file ?? fixture.file
  const name = `samples/line-${line}`
  if (language === 'sh') return refuse(...commandProblems(code))
  if (language === 'toml') parseToml(code)
  else if (language === 'json') JSON.parse(code)
  else if (language === 'jsonc') {
    const errors = []
    parseJsonc(code, errors, { allowTrailingComma: true })
    refuse(...errors.map(({ error }) => printParseErrorCode(error)))
  } else if (language === 'sql') return { files: { [file ?? 'migrations/9000_sample.sql']: code } }
  else if (language === 'html' && !file) {
    const view = `routes/${name}.${/<\?|\?\(/.test(code) ? 'html' : 'op'}`
    const controller = `export const GET = () => (${JSON.stringify(fixture.data ?? {})})`
    return { files: { [view]: code, [`routes/${name}.ts`]: controller }, path: `/${name}` }
  } else if (language === 'ts' && !file) {
    const { text, isRoute } = complete(code, { isRun: !fixture.needs })
    if (isRoute) return { files: { [`routes/${name}.ts`]: text }, path: `/${name}` }
    return { files: { [`modules/${name}.ts`]: text } }
  } else if (language !== 'ts' && language !== 'html') return checkOutput(sample, fixture)
  return file && { files: { [file]: code }, path: fixture.path }
}

async function appProblems({ files, paths, isAlone }, fixtures) {
  const ownsSchema = Object.keys(files).some((file) => file.startsWith('migrations/000'))
  const root = writeApp({
    'tsconfig.json': TSCONFIG,
    'env.d.ts': 'declare namespace Cloudflare { interface Env { DB: D1Database } }',
    'shown.ts': SHOWN,
    'routes/_empty.ts': '',
    ...(!ownsSchema && APP),
    ...(!isAlone && fixtures.files),
    ...files,
  })
  try {
    const { warnings } = await build(root)
    if (warnings.length > 0) return warnings.map(({ file, message }) => `${file}: ${message}`)
  } catch (error) {
    return [error.message]
  }
  const printed = await Promise.all([
    node(root, TSC, '--pretty', 'false'),
    paths.length > 0 ? node(root, join(import.meta.dirname, 'visit.ts'), ...paths) : '',
  ])
  return printed.filter(Boolean)
}

/** All that is wrong with a page's samples. They make one app, and another where a file is shown twice. */
export async function sampleProblems(text, fixtures = {}) {
  const samples = samplesIn(text)
  const described = Object.entries(fixtures.samples ?? {})
  const problems = described
    .filter(([words]) => samples.filter(({ code }) => code.includes(words)).length !== 1)
    .map(([words]) => `the fixture for "${words}" must fit exactly one sample`)
  const apps = []
  for (const sample of samples) {
    const fixture = described.find(([words]) => sample.code.includes(words))?.[1] ?? {}
    try {
      const placed = await place(sample, fixture)
      if (!placed) continue
      const { isAlone } = fixture
      const hasRoom = (app) => !app.isAlone && Object.keys(placed.files).every((file) => !(file in app.files))
      let app = isAlone ? undefined : apps.find(hasRoom)
      if (!app) apps.push((app = { files: {}, paths: [], isAlone }))
      Object.assign(app.files, fixture.files, placed.files)
      if (placed.path) app.paths.push(placed.path)
    } catch (error) {
      problems.push(`line ${sample.line}: ${error.message}`)
    }
  }
  for (const app of apps) problems.push(...(await appProblems(app, fixtures)))
  return problems
}
