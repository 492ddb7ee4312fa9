import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { quoted } from '../../src/cli/folder.ts'
import { rotas, write, writeApp } from '../support/files.ts'

test.each(['package.json', 'routes', 'wrangler.jsonc'])(
  'init writes nothing where there is a file %s',
  (file) => {
    const root = writeApp({ [file]: 'mine' })
    expect(rotas(root, 'init', '.')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`already has ${file},`),
    })
    expect([readdirSync(root), readFileSync(join(root, file), 'utf8')]).toEqual([[file], 'mine'])
  },
)

test.each(['tsconfig.json', 'public'])(
  'init writes nothing where %s is a link that leads nowhere',
  (name) => {
    const root = writeApp({})
    symlinkSync('nowhere', join(root, name))
    expect(rotas(root, 'init', '.').stderr).toContain(`already has ${name},`)
    expect(readdirSync(root)).toEqual([name])
  },
)

test('init adds to a folder that has other files', () => {
  const root = writeApp({ 'README.md': 'mine', 'public/logo.svg': '' })
  expect(rotas(root, 'init', '.').stdout).toContain('To run it:\n\n  npm install')
  expect(readdirSync(join(root, 'public'))).toEqual(['logo.svg', 'style.css'])
})

test('an app is made and built by a path with spaces and backslashes, and with CRLF in every file', () => {
  const root = writeApp({})
  expect(rotas(root, 'init', '.\\my apps\\Café Notes\\').stdout).toContain(`cd 'my apps/Café Notes'`)
  const app = join(root, 'my apps/Café Notes')
  expect(JSON.parse(readFileSync(join(app, 'package.json'), 'utf8')).name).toBe('cafe-notes')

  const output = () => {
    expect(rotas(root, 'build', 'my apps\\Café Notes').status).toBe(0)
    return ['worker.js', 'types.d.ts', 'views/routes/index.op.ts'].map((file) =>
      readFileSync(join(app, '.rotas', file), 'utf8'),
    )
  }
  const plain = output()
  for (const file of readdirSync(app, { recursive: true }).filter((each) =>
    /^\w.*\.(?:ts|op|sql|toml)$/.test(each),
  ))
    write(app, { [file]: readFileSync(join(app, file), 'utf8').replaceAll('\n', '\r\n') })
  expect(output()).toEqual(plain)
})

test('a folder that really has a backslash in its name is found', () => {
  const root = writeApp({ 'a\\b/routes/index.op': '' })
  rotas(root, 'build', 'a\\b')
  expect(existsSync(join(root, 'a\\b/.rotas/worker.js'))).toBe(true)
})

test.each([
  ['notes', 'linux', 'notes'],
  ['-notes', 'linux', './-notes'],
  ["Ana's $app", 'linux', `'Ana'\\''s $app'`],
  ['C:\\apps\\notes', 'win32', 'C:\\apps\\notes'],
  ['C:\\My Apps\\R&D', 'win32', '"C:\\My Apps\\R&D"'],
])('the folder %s is spelled for the shell of %s', (path, platform, spelled) => {
  expect(quoted(path, platform)).toBe(spelled)
})
