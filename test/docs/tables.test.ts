import { expect, test } from 'vitest'
import { listFiles } from '../../src/build/files.ts'
import { template } from '../../src/router/index.ts'
import { REPOSITORY } from '../support/files.ts'
import { readPage, spansIn } from './markdown.ts'

test('the URI templates in router.md capture what their table shows', () => {
  const table = readPage('docs/router.md').split('### URI templates')[1].split('\n#')[0]
  const rows = table.split('\n').filter((line) => line.startsWith('| `'))
  expect(rows.length).toBeGreaterThan(10)
  for (const row of rows) {
    const [sources, [uri], [shown]] = row.split('|').slice(1).map(spansIn)
    const capture = JSON.parse(shown.replaceAll("'", '"').replaceAll(/(\w+):/g, '"$1":'))
    // One row shows three templates, and a URI for the first.
    expect([row, template(sources[0]).match(uri)]).toEqual([row, capture])
  }
})

const listed = new Set(spansIn(readPage('docs/settings.md')).flatMap((span) => span.split('.')))

test('settings.md has every key of Config', () => {
  const config = readPage('src/web/config.ts').split('export interface Config')[1]
  const keys = [...config.matchAll(/^ +(\w+)\?:/gm)].map(([, key]) => key)
  expect(keys).toContain('tablePrefix')
  expect(keys.filter((key) => !listed.has(key))).toEqual([])
})

test('settings.md has every variable, cookie and table that is named for Rotas, and no other', () => {
  const source = ['src', 'applications']
    .flatMap((folder) => listFiles(REPOSITORY, folder).map(readPage))
    .join('\n')
  const names = source.match(/\bROTAS_[A-Z_]+|(?<=')rotas_\w+|(?<=table (?:if not exists )?)_rotas_\w+/gi)
  expect(new Set([...listed].filter((name) => /^_?rotas_./i.test(name)))).toEqual(new Set(names))
})
