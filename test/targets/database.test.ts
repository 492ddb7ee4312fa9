import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { writeApp } from '../support/files.ts'
import { FAULTS } from '../support/relay.ts'
import { deploy, start } from './deploy.ts'

const files = () => ({
  'migrations/1.sql': 'create table note (id integer primary key);',
  'routes/index.ts': "export const GET = () => 'No database here'",
  'routes/notes.ts': `
    export const GET = ({ models }) => models.note.findAll()
    export const POST = async ({ models }) => [await models.note.new().save()]`,
})

describe.each(['vercel', 'netlify'])('an app on %s', (target) => {
  const app = deploy(target, files)
  const POST = { method: 'POST' }
  const logged = (server, message) =>
    vi.waitFor(() => expect(server.logs().join('\n')).toMatch(message), 60_000)
  const another = async (variables) => {
    const server = await start(target, app.folder, variables)
    onTestFinished(server.stop)
    return server
  }

  test('makes a write once when the gateway cuts the connection, and logs why it failed', async () => {
    app.relay.faults = [FAULTS['hangs up after the database has answered']]
    expect((await app.fetch('/notes', POST)).status).toBe(500)
    await logged(app, /The D1 gateway at \S+ broke off.*may have been made/)
    expect(await app.json('/notes')).toEqual([{ id: 1 }])
  })

  test('serves what needs no database while the gateway is stopped', async () => {
    await app.relay.stop()
    onTestFinished(app.relay.start)
    expect((await app.fetch('/notes')).status).toBe(500)
    await logged(app, /The D1 gateway at \S+ cannot be reached/)
    expect(await app.text('/')).toBe('No database here')
  })

  test('gives up on a slow gateway at its time-out', async () => {
    const server = await another({ ...app.variables, ROTAS_GATEWAY_TIMEOUT: '300' })
    app.relay.faults = [() => {}]
    expect((await server.fetch('/notes', POST)).status).toBe(500)
    await logged(server, /did not answer within 300 ms \(the write may have been made/)
    expect(app.relay.trips).toBeLessThan(2)
  })

  test('runs on a local file, which it makes and migrates', async () => {
    const file = join(writeApp({}), 'app.db')
    const server = await another({ ROTAS_SQLITE_FILE: file })
    expect(await server.json('/notes', POST)).toEqual([{ id: 1 }])
    expect([await server.json('/notes'), existsSync(file)]).toEqual([[{ id: 1 }], true])
  })
})
