import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Worker } from 'node:worker_threads'
import { BuildError, problemWith } from '../problem.ts'
import type { Route } from '../routes/route.ts'
import { bundleRoutes } from './bundle.ts'
import { reasonOf } from './convert.ts'
import type { Inspected, Job } from './inspect.ts'

/** In a thread, what the app prints stays out of the document, and a timer that it starts holds nothing up. */
async function inspect(job: Job): Promise<Inspected> {
  const thread = new Worker(new URL('./inspect.js', import.meta.url), { workerData: job, stdout: true })
  thread.stdout.pipe(process.stderr)
  try {
    return await new Promise((resolve, reject) => {
      const stop = (reason: string): void => {
        const message = `loading the route files stopped: ${reason}; move work at the top of a file into a handler`
        reject(new BuildError([problemWith('routes', message)]))
      }
      thread.once('message', (text: string) => resolve(JSON.parse(text) as Inspected))
      thread.on('error', (error) => stop(reasonOf(error)))
      thread.once('exit', () => stop('one of them exits, or waits for ever'))
    })
  } finally {
    await thread.terminate()
  }
}

/** Runs the top level of each route file, which nothing else in the build does, to read its schemas. */
export async function evaluateRoutes(root: string, routes: Route[]): Promise<Inspected> {
  const methods = Object.fromEntries(
    routes.flatMap((route) => (route.page.code ? [[route.page.code, route.methods]] : [])),
  )
  const folder = mkdtempSync(join(tmpdir(), 'rotas-openapi-'))
  try {
    const file = join(folder, 'routes.mjs')
    await bundleRoutes(root, Object.keys(methods), file)
    return await inspect({ bundle: pathToFileURL(file).href, methods })
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
