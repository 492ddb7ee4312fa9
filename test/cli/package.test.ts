import { execFileSync, execSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, renameSync, symlinkSync, unlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { listFiles } from '../../src/build/files.ts'
import { REPOSITORY, rotas, write, writeApp } from '../support/files.ts'

const manifest = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8'))
const paths = Object.keys(manifest.exports).filter((path) => path !== './package.json')
const root = writeApp({ 'package.json': '{ "type": "module" }' }, tmpdir())
const installed = join(root, 'node_modules/rotas')
let packed

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' })
  return { status, output: stdout + stderr }
}

function link(name) {
  const path = join(root, 'node_modules', name)
  mkdirSync(dirname(path), { recursive: true })
  symlinkSync(join(REPOSITORY, 'node_modules', name), path, 'junction')
  return () => unlinkSync(path)
}

beforeAll(() => {
  const output = execSync(`npm pack --json --ignore-scripts --pack-destination "${root}"`, {
    cwd: REPOSITORY,
  })
  const [{ filename, files }] = Object.values(JSON.parse(output))
  packed = files.map(({ path }) => path).sort()
  execFileSync('tar', ['-xzf', filename], { cwd: root })
  mkdirSync(join(root, 'node_modules'))
  renameSync(join(root, 'package'), installed)
  // Only what an install brings, so that a use of a development dependency or an optional peer fails.
  const peers = Object.keys(manifest.peerDependencies).filter((name) => !manifest.peerDependenciesMeta[name])
  for (const name of [...Object.keys(manifest.dependencies), ...peers]) link(name)
})

test('the package holds compiled code and its applications, and nothing of the blog or the tests', () => {
  expect(
    packed.filter((file) => !/^(?:dist\/.*\.(?:js|d\.ts|json)$|applications\/people\/)/.test(file)),
  ).toEqual(['LICENSE', 'README.md', 'package.json'])
})

test.each(paths)('the import path %s has types, and loads from the packed copy', (path) => {
  // A path may need the optional peer that it is named after.
  if (manifest.peerDependenciesMeta[path.slice(2)]) onTestFinished(link(path.slice(2)))
  const [[condition, types]] = Object.entries(manifest.exports[path])
  expect([condition, existsSync(join(installed, types))]).toEqual(['types', true])
  const code = `console.log(Object.keys(await import('rotas${path.slice(1)}')).length > 0)`
  expect(node('--no-warnings', '--input-type=module', '--eval', code)).toEqual({
    status: 0,
    output: 'true\n',
  })
})

test("the types of every import path resolve, with the package's own declarations checked too", () => {
  const compilerOptions = {
    module: 'nodenext',
    lib: ['esnext', 'dom'],
    types: ['node'],
    typeRoots: [join(REPOSITORY, 'node_modules/@types')],
    strict: true,
    noEmit: true,
  }
  write(root, {
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['all.ts'] }),
    'all.ts': paths.map((path, i) => `export * as path${i} from 'rotas${path.slice(1)}'`).join('\n'),
  })
  expect(node(join(REPOSITORY, 'node_modules/typescript/bin/tsc'))).toEqual({ status: 0, output: '' })
})

test('an installed copy gives an app the people application, and lets it replace a view', () => {
  write(root, {
    'club/rotas.config.ts': `export default { applications: { people: '/account' } }`,
    'club/routes/index.ts': `export const locks = ['Guest']\nexport const GET = () => 'in'`,
    'club/applications/people/routes/sign-in.op': `Members only: $link{ '/sign-in' }`,
  })
  expect(node(join(installed, manifest.bin.rotas), 'build', 'club', '--target', 'vercel')).toMatchObject({
    status: 0,
  })
  const entry = listFiles(root, 'club/.vercel/output/functions').find((file) =>
    file.endsWith('.func/app.mjs'),
  )
  const code = `const { default: app } = await import('./${entry}')
    console.log(await (await app.fetch(new Request('http://localhost/account/sign-in'))).text())`
  expect(node('--input-type=module', '--eval', code).output).toContain('Members only: /account/sign-in')
})

test('without wrangler, rotas/testing says how to get it', () => {
  const { output } = node('--input-type=module', '--eval', `await (await import('rotas/testing')).startApp()`)
  expect(output).toContain('run npm install -D wrangler')
})

test('a new app holds the same package, without scripts, whether a checkout or an installed copy made it', () => {
  node(join(installed, manifest.bin.rotas), 'init', 'one')
  rotas(root, 'init', 'two')
  const read = (...path) => readFileSync(join(root, ...path))
  const tarball = JSON.parse(read('one/package.json')).dependencies.rotas.replace('file:', '')
  expect(read('one', tarball).equals(read('two', tarball))).toBe(true)

  execFileSync('tar', ['-xzf', `one/${tarball}`], { cwd: root })
  expect(listFiles(root, 'package').sort()).toEqual(packed.map((file) => `package/${file}`))
  expect(packed.filter((file) => !read('package', file).equals(read('node_modules/rotas', file)))).toEqual([
    'package.json',
  ])
  expect(JSON.parse(read('package/package.json'))).toEqual({ ...manifest, scripts: undefined })
})
