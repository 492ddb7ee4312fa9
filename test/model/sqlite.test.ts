import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { build } from 'esbuild'
import { expect, onTestFinished, test } from 'vitest'
import { sqlite } from '../../src/model/drivers/sqlite/index.ts'
import { write, writeApp } from '../support/files.ts'

const NOTE = 'create table note (id integer primary key, text text);'

/** Opens a folder's database. Gives a function that runs SQL, and gives the first column. */
function open(root, options = { migrations: join(root, 'migrations') }) {
  const driver = sqlite(join(root, 'app.db'), options)
  onTestFinished(driver.close)
  return async (sql) => (await driver.run([{ sql, params: [] }]))[0].rows.map(([value]) => value)
}

test('a script keeps its rows in a file from one run to the next', () => {
  const root = writeApp({
    'migrations/1.sql': NOTE,
    'script.js': `
      import { mapper } from 'rotas/model'
      import { sqlite } from 'rotas/sqlite'
      const notes = mapper({ conn: sqlite('app.db', { migrations: 'migrations' }) }).new('note')
      console.log(JSON.stringify(await notes.new({ text: 'é' }).save()))`,
  })
  const run = () => spawnSync(process.execPath, ['script.js'], { cwd: root, encoding: 'utf8' }).stdout
  expect([run(), run()]).toEqual(['{"id":1,"text":"é"}\n', '{"id":2,"text":"é"}\n'])
})

test('migrations are applied once each, by number, however they were saved', async () => {
  const root = writeApp({
    'migrations/2_note.sql': `\ufeff${NOTE}\r\n`,
    'migrations/10_dump.sql': "BEGIN TRANSACTION;\ninsert into note (text) values ('COMMIT;');\nCOMMIT;\n",
    'migrations/notes.txt': 'not SQL',
  })
  open(root)
  write(root, { 'migrations/11.sql': "insert into note (text) values ('later');" })
  const column = open(root)
  expect(await column('select text from note')).toEqual(['COMMIT;', 'later'])
  expect(await column('select name from d1_migrations order by id')).toEqual([
    '2_note.sql',
    '10_dump.sql',
    '11.sql',
  ])
})

test('a migration that fails is named and undone', async () => {
  const root = writeApp({
    'migrations/1.sql': NOTE,
    'migrations/2.sql': 'insert into note default values; oops;',
  })
  expect(() => open(root)).toThrow('The migration 2.sql failed and was undone: near "oops"')
  const column = open(root, {})
  expect(await column('select name from d1_migrations union all select id from note')).toEqual(['1.sql'])
})

test('a database that was made without migrations is left as it is', async () => {
  const root = writeApp({ 'migrations/1.sql': NOTE })
  await open(root, {})(NOTE)
  expect(await open(root)('select name from sqlite_master')).toEqual(['note'])
})

test('SQL with a second statement is refused, not half run', async () => {
  const column = open(writeApp({ 'migrations/1.sql': NOTE }))
  await expect(column('insert into note default values; select 1')).rejects.toThrow('several statements')
  expect(await column('select count(*) from note; -- none')).toEqual([0])
})

test('a deferred foreign key that fails at the end undoes the write', async () => {
  const child = 'create table child (id references note deferrable initially deferred);'
  const column = open(writeApp({ 'migrations/1.sql': NOTE + child }))
  await expect(column('insert into child values (1)')).rejects.toThrow('FOREIGN KEY constraint failed')
  expect(await column('select * from child')).toEqual([])
})

test('a file that cannot be opened is named', () => {
  const root = writeApp({ 'app.db': 'This is some text, and it is no database at all.' })
  expect(() => open(root, {})).toThrow(/^Cannot open the database .*app\.db: file is not a database/)
  expect(() => open(join(root, 'absent'), {})).toThrow(/^Cannot open the database .*absent/)
  expect(() => sqlite('')).toThrow('the name of a file')
})

test('it cannot be bundled for Workers', async () => {
  const stdin = { contents: "export * from 'rotas/sqlite'", resolveDir: writeApp({}) }
  const options = { stdin, bundle: true, write: false, external: ['node:*'], logLevel: 'silent' }
  await expect(build({ ...options, conditions: ['workerd'] })).rejects.toThrow('rotas/sqlite')
  await build(options)
})
