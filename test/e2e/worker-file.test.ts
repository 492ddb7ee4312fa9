import { expect, test } from 'vitest'
import { rotas, typeErrors, writeApp } from '../support/files.ts'
import { serve, wranglerToml } from '../support/worker.ts'

const FILES = {
  'migrations/0001.sql': 'create table note (id integer primary key, text text not null);',
  'worker.ts': `
    import { DurableObject } from 'cloudflare:workers'
    import type { Job } from 'rotas'
    export const scheduled: Job<ScheduledController> = ({ cron }, env, ctx, models) => models.note.new({ text: cron }).save()
    export const queue: Job<MessageBatch<string>> = ({ messages }, env, ctx, models) =>
      models.note.insertAll(messages.map(({ body }) => ({ text: body })))
    export class Counter extends DurableObject {
      count = 0
      title() { return 'counter' }
      next() { return ++this.count }
    }`,
  'env.d.ts': `declare namespace Cloudflare {
    interface Env { JOBS: Queue<string>; COUNTER: DurableObjectNamespace<import('./worker.ts').Counter> } }`,
  'routes/index.ts': `import type { Handler } from 'rotas'
    export const GET: Handler = async ({ env }) => [await env.COUNTER.getByName('one').next()]
    export const PUT: Handler = ({ env }) => env.COUNTER.getByName('one').title()
    export const POST: Handler = async ({ env }) => { await env.JOBS.send('queued'); return 'sent' }`,
}

const app = serve({
  ...FILES,
  'wrangler.toml': wranglerToml(`
    [[queues.producers]]
    binding = "JOBS"
    queue = "jobs"
    [[queues.consumers]]
    queue = "jobs"
    max_batch_timeout = 0
    [[durable_objects.bindings]]
    name = "COUNTER"
    class_name = "Counter"
    [[migrations]]
    tag = "v1"
    new_sqlite_classes = ["Counter"]`),
})
const notes = async () => (await app.db.prepare('select text from note').raw()).flat()

test('a Durable Object in worker.ts serves a route', async () => {
  expect([await app.json('/'), await app.json('/')]).toEqual([[1], [2]])
})

test("a handler may return a Durable Object's answer without awaiting it", async () => {
  expect(await app.text('/', { method: 'PUT' })).toBe('counter')
})

test('scheduled and queue run, with the models', async () => {
  await app.worker().scheduled({ cron: '0 3 * * *' })
  await app.fetch('/', { method: 'POST' })
  await expect.poll(notes, { timeout: 30_000 }).toEqual(['0 3 * * *', 'queued'])
})

test('jobs and bindings are typed', () => {
  const wrong =
    "import type { Handler } from 'rotas'\nexport const GET: Handler = ({ env }) => env.JOBS.send(1)"
  expect(typeErrors({ ...FILES, 'routes/wrong.ts': wrong })).toEqual([
    expect.stringMatching(/^routes\/wrong.ts.*'number'/),
  ])
})

test('a default export that nothing would run fails the build', () => {
  const root = writeApp({ ...FILES, 'worker.ts': 'export default { scheduled() {} }' })
  expect(rotas(root, 'build').stderr).toMatch(
    /^worker.ts:1:\d+: the Worker's fetch comes from routes\/; export scheduled/,
  )
})
