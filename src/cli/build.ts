import { build } from '../build/build.ts'
import { emitFailure } from '../build/emit/failure.ts'
import { ENTRY, OUTPUT, writeOutput } from '../build/output.ts'
import { BuildError } from '../build/problem.ts'
import { unwatched } from '../build/report/watching.ts'
import { exportApp } from '../build/targets/export.ts'
import { announceManager } from './announce.ts'
import { migrateLocally } from './local-database.ts'
import { count, printWarnings } from './print.ts'

export async function buildCommand(root: string, target = 'cloudflare'): Promise<void> {
  const isExport = target !== 'cloudflare'
  const development = process.env.WRANGLER_COMMAND === 'dev' && !isExport
  const hasManager = development && !process.env.ROTAS_PRODUCTION
  try {
    const app = await build(root, { development: hasManager, pack: !development && !isExport })
    const { sites, views, database, warnings } = app
    const routes = sites.flatMap((site) => site.routes)
    const output = isExport ? await exportApp(app, target) : OUTPUT
    printWarnings([...warnings, ...(development ? [...unwatched(app), ...migrateLocally(root)] : [])])
    console.log(
      `Built ${count(routes, 'route')}, ${count(views, 'view')} and ${count(database.models, 'model')} into ${output}/`,
    )
  } catch (error) {
    if (!development || !(error instanceof BuildError)) throw error
    // A failed command would stop wrangler dev at its start, and later leave the browser with no answer.
    console.error(error.message)
    writeOutput(root, ENTRY, emitFailure(error))
  }
  if (hasManager) announceManager(root)
}
