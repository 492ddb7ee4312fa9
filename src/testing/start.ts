import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { TestHarness } from 'wrangler'
import { build } from '../build/build.ts'
import { listMigrations } from '../build/models/migrations.ts'
import { OUTPUT } from '../build/output.ts'
import { failFile } from '../build/problem.ts'
import { readWrangler } from '../build/wrangler.ts'
import type { Env } from '../web/types.ts'
import { testSettings } from './settings.ts'

/** What `startApp` takes. */
export interface StartOptions {
  /** The app's folder. By default it is the working directory. */
  root?: string | URL
  /** Variables and secrets, over those of wrangler's settings and `.dev.vars`. */
  vars?: Record<string, string>
}

/** A running app. `await using` closes it. */
export interface TestApp {
  /** Where it listens, such as `http://127.0.0.1:41237`. */
  readonly origin: string
  /** Sends it a request for a path, or for a URL of any host. Redirects are not followed unless `init` says so. */
  readonly fetch: (input: string | URL | Request, init?: RequestInit) => Promise<Response>
  /** The Worker's bindings. */
  readonly env: Env
  /** Its D1 database, which is `env.DB`. */
  readonly db: Env extends { DB: infer Database } ? Database : unknown
  /** What the app has logged so far, with the cause of each 500. */
  readonly logs: () => string[]
  /** Stops it, and discards its data. */
  readonly close: () => Promise<void>
  [Symbol.asyncDispose](): Promise<void>
}

async function importWrangler(): Promise<typeof import('wrangler')> {
  // Otherwise it downloads data for Request.cf, and tests would depend on where they run.
  process.env.CLOUDFLARE_CF_FETCH_ENABLED ??= 'false'
  try {
    return await import('wrangler')
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw cause
    throw new Error('rotas/testing runs the app with wrangler; run npm install -D wrangler', { cause })
  }
}

async function send(
  harness: TestHarness,
  origin: string,
  input: string | URL | Request,
  init?: RequestInit,
): Promise<Response> {
  const target =
    typeof input === 'string' && !URL.canParse(input) ? `${origin}/${input.replace(/^\//, '')}` : input
  // Wrangler has its own copy of fetch's classes, which would take Node's FormData or Request for plain objects.
  const request = new Request(target, init)
  const response = await harness.fetch(request.url, {
    method: request.method,
    headers: [...request.headers],
    body: request.body && (await request.arrayBuffer()),
    redirect: init?.redirect ?? 'manual',
    signal: request.signal,
  })
  return response as unknown as Response
}

/**
 * Builds the app and starts it on workerd, with a new D1 database that has had its migrations. Each call
 * has its own build, port and data.
 *
 * ```ts
 * const app = await startApp()
 * afterAll(app.close)
 * ```
 */
export async function startApp({ root: folder = '.', vars }: StartOptions = {}): Promise<TestApp> {
  const root = realpathSync(folder)
  const { createTestHarness } = await importWrangler()
  const { source, settings } =
    readWrangler(root) ??
    failFile('wrangler.toml', `there is no such file in ${root}; give startApp the app's root`)
  const harness = createTestHarness()
  const output = mkdtempSync(join(root, `${OUTPUT}-test-`))
  const remove = (): void => rmSync(output, { recursive: true, force: true })
  const close = (): Promise<void> => harness.close().finally(remove)
  try {
    // A run that is killed leaves this folder behind.
    writeFileSync(join(output, '.gitignore'), '*\n')
    const { gathered } = await build(root, { output: basename(output) })
    await harness.update({ root, workers: [{ config: testSettings(settings, root, output), secrets: vars }] })
    const { origin } = (await harness.listen()).url
    const worker = harness.getWorker()
    const env = await worker.getEnv()
    if (listMigrations(root).length > 0) {
      if (!env.DB)
        failFile(source.file, 'the app has migrations but no D1 binding called DB; add one to d1_databases')
      await worker.applyD1Migrations('DB')
    }
    // Gathered static files are read as they are asked for.
    if (!gathered) remove()
    return {
      origin,
      fetch: (input, init) => send(harness, origin, input, init),
      env,
      db: env.DB,
      logs: () => harness.getLogs().map(({ message }) => message),
      close,
      [Symbol.asyncDispose]: close,
    }
  } catch (error) {
    await close()
    throw error
  }
}
