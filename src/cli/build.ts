import { build } from '../build/build.ts'
import { emitFailure } from '../build/emit/failure.ts'
import { ENTRY, OUTPUT, writeOutput } from '../build/output.ts'
import { BuildError, formatProblem, type Problem } from '../build/problem.ts'
import { migrateLocally } from './local-database.ts'

export function printWarnings(warnings: Problem[]): void {
  for (const warning of warnings)
    console.error(formatProblem({ ...warning, message: `warning: ${warning.message}` }))
}

function count(list: unknown[], noun: string): string {
  return `${list.length} ${noun}${list.length === 1 ? '' : 's'}`
}

export async function buildCommand(root: string): Promise<void> {
  const development = process.env.WRANGLER_COMMAND === 'dev'
  try {
    const { routes, views, database, warnings } = await build(root, { development })
    printWarnings([...warnings, ...(development ? migrateLocally(root) : [])])
    console.log(
      `Built ${count(routes, 'route')}, ${count(views, 'view')} and ${count(database.models, 'model')} into ${OUTPUT}/`,
    )
  } catch (error) {
    if (!development || !(error instanceof BuildError)) throw error
    // A failed command would stop wrangler dev at its start, and later leave the browser with no answer.
    console.error(error.message)
    writeOutput(root, ENTRY, emitFailure(error))
  }
}
