import { join, resolve } from 'node:path'
import { ENTRY, OUTPUT } from '../build/output.ts'
import { GATHERED } from '../build/statics.ts'

type Table = Record<string, unknown>

/** How many folders down a Worker of the app's own may be, where it imports the built one. */
const DEPTH = 8

/** Leads each way of importing .rotas/worker.js to another file. */
function aliasesTo(entry: string): Table {
  const ways = Array.from(
    { length: DEPTH + 1 },
    (_, depth) => `${'../'.repeat(depth) || './'}${OUTPUT}/${ENTRY}`,
  )
  return Object.fromEntries(ways.flatMap((way) => [way, way.replace(/\.js$/, '')]).map((way) => [way, entry]))
}

/** With `remote`, a binding would lead to the real resource, and a test would write to it. */
function withoutRemote(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutRemote)
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  return Object.fromEntries(
    Object.entries(value)
      .filter(([key]) => key !== 'remote')
      .map(([key, inner]) => [key, key === 'vars' ? inner : withoutRemote(inner)]),
  )
}

/** Wrangler's settings, changed to run the Worker that is in `output`, to build nothing, and to stay local. */
export function testSettings(settings: Table, root: string, output: string): Table {
  const entry = join(output, ENTRY)
  const isBuilt = (path: unknown, name: string): boolean =>
    typeof path === 'string' && resolve(root, path) === join(root, OUTPUT, name)
  const redirected = (table: Table): Table => ({
    ...table,
    build: {},
    ...(isBuilt(table.main, ENTRY) && { main: entry }),
    ...(isBuilt((table.assets as Table | undefined)?.directory, GATHERED) && {
      assets: { ...(table.assets as Table), directory: join(output, GATHERED) },
    }),
  })
  const {
    env = {},
    alias,
    ...top
  } = withoutRemote(settings) as { env?: Record<string, Table>; alias?: Table }
  return {
    ...redirected(top),
    alias: { ...alias, ...aliasesTo(entry) },
    env: Object.fromEntries(Object.entries(env).map(([name, table]) => [name, redirected(table)])),
  }
}
