import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { type Module, parseModule } from './module.ts'
import { fail } from './problem.ts'
import { readSource } from './source.ts'
import type { Wrangler } from './wrangler.ts'

const FILES = ['worker.ts', 'worker.js']
const JOBS = ['scheduled', 'queue', 'email', 'tail']

/** What worker.ts adds to the Worker. */
export interface WorkerFile {
  module: Module
  /** The platform's handlers other than `fetch`. */
  jobs: string[]
  /** Its other exports, such as Durable Objects. */
  classes: string[]
}

/** Reads worker.ts, unless the app has none or it is the Worker's own entry module. */
export function readWorkerFile(root: string, wrangler: Wrangler | undefined): WorkerFile | undefined {
  const file = FILES.find((each) => existsSync(join(root, each)))
  if (!file || posix.normalize(String(wrangler?.settings.main)) === file) return undefined
  const module = parseModule(readSource(root, file))
  const { exports, starExport } = module
  if (starExport)
    fail(starExport, "the build cannot see through export *; name each, as in export { Room } from '...'")
  const entry = exports.get('default') ?? exports.get('fetch')
  if (entry)
    fail(
      entry,
      `the Worker's fetch comes from routes/; export ${JOBS.join(', ')} and classes by name, or make ${file} the main in wrangler's settings`,
    )
  const names = [...exports.keys()]
  return {
    module,
    jobs: names.filter((name) => JOBS.includes(name)),
    classes: names.filter((name) => !JOBS.includes(name)),
  }
}
