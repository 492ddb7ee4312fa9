import type { ChildProcess } from 'node:child_process'
import { subscribe } from 'node:diagnostics_channel'
import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { convertV4MiniflareOptions, Miniflare } from 'miniflare'
import { unstable_splitSqlQuery } from 'wrangler'
import type { Bundle } from './bundle.ts'
import { type Answer, type Question, send } from './http.ts'

export const SECRET = 'a-secret-that-serves-only-on-loopback'

// For heap.ts.
process.env.MINIFLARE_WORKERD_V8_FLAGS = '--expose-gc'

/** Miniflare does not give out its workerd, but Node tells a process of each child that it starts. */
const children: ChildProcess[] = []
subscribe('child_process', (message) => children.push((message as { process: ChildProcess }).process))

/** A bundle on workerd, with a D1 database and a Cache API that outlive the process. */
export class Server implements AsyncDisposable {
  /** The first few errors that the Worker logged. */
  readonly errors: string[] = []
  url!: URL
  readonly #modules: [path: string, contents: string][]
  readonly #storage: string
  #miniflare!: Miniflare
  #process!: ChildProcess

  private constructor(root: string, modules: Record<string, string>) {
    this.#modules = Object.entries(modules)
    this.#storage = mkdtempSync(join(root, 'storage-'))
  }

  /** Starts on a new, migrated database. The first of the modules is the Worker's main one. */
  static async open(bundle: Bundle, modules: Record<string, string> = { 'worker.js': bundle.app }) {
    const server = new Server(bundle.root, modules)
    await server.start()
    for (const sql of bundle.migrations.flatMap(unstable_splitSqlQuery)) await server.query(sql)
    return server
  }

  async start(): Promise<void> {
    this.#miniflare = new Miniflare(
      convertV4MiniflareOptions({
        name: 'soak',
        modulesRoot: this.#storage,
        modules: this.#modules.map(([path, contents]) => ({
          type: 'ESModule',
          path: join(this.#storage, path),
          contents,
        })),
        compatibilityDate: '2026-12-01',
        d1Databases: ['DB'],
        bindings: { COOKIE_SECRET: SECRET, ROTAS_GATEWAY_SECRET: SECRET },
        resourcePersistencePath: this.#storage,
        // Requests then reach the Worker as they were sent, with none of Miniflare's in between.
        unsafeDirectSockets: [{ host: '127.0.0.1' }],
        host: '127.0.0.1',
        inspectorPort: 0,
        cf: false,
        handleStructuredLogs: ({ level, message }) => {
          if (level === 'error' && this.errors.length < 5) this.errors.push(message.slice(0, 600))
        },
      }),
    )
    this.url = await this.#miniflare.unsafeGetDirectURL()
    this.#process = children.findLast(({ spawnfile }) => spawnfile.includes('workerd'))!
  }

  send(question: Question): Promise<Answer> {
    return send(this.url, question)
  }

  /** Asks the database itself, so that no check rests on the mapper. */
  async query<Row>(sql: string, ...params: unknown[]): Promise<Row[]> {
    const database = await this.#miniflare.getD1Database('DB')
    return (
      await database
        .prepare(sql)
        .bind(...params)
        .all()
    ).results as Row[]
  }

  async inspector(): Promise<URL> {
    return new URL('/core:user:soak', await this.#miniflare.getInspectorURL())
  }

  /** Ends workerd with no warning. */
  async kill(): Promise<void> {
    if (!this.#process.kill('SIGKILL')) throw new Error('workerd had ended before it was killed')
    await this.#miniflare.dispose()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#miniflare.dispose()
  }
}
