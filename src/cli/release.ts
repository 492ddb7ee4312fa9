import type { StdioOptions } from 'node:child_process'
import { stripVTControlCharacters } from 'node:util'
import { build } from '../build/build.ts'
import { borrowedMigrations, copyMigrations } from '../build/bundles/migrations.ts'
import { readSiteBundles } from '../build/bundles/sites.ts'
import { Report } from '../build/problem.ts'
import { refuseBlank } from './blank-migrations.ts'
import { paint } from './colour.ts'
import { type Database, type Environment, readEnvironment } from './environment.ts'
import { StepError } from './error.ts'
import { printWarnings } from './print.ts'
import { listIn, runWrangler } from './wrangler.ts'

/** Wrangler colours its errors wherever they go, so away from a terminal they are caught and cleaned. */
const ERRORS = process.stderr.isTTY ? 'inherit' : 'pipe'
/** With no input wrangler asks nothing. A refusal to migrate would exit with 0, as if it had migrated. */
const UNASKED: StdioOptions = ['ignore', 'inherit', ERRORS]
const CAPTURED: StdioOptions = ['ignore', 'pipe', ERRORS]
const INTERACTIVE: StdioOptions = ['inherit', 'inherit', ERRORS]

const UNTOUCHED = 'Nothing on Cloudflare was changed.'
const UNDEPLOYED = 'The new code was not deployed.'

/** Runs one wrangler command, and gives what it printed if that is captured. If it fails, the release stops. */
type Run = (args: string[], stdio: StdioOptions, failure: string) => string

interface Step {
  title: string
  take: (run: Run) => void
}

function exists(run: Run, name: string): boolean {
  const failure = `The databases could not be listed. Sign in with npx wrangler login, or set CLOUDFLARE_API_TOKEN; with several accounts, set CLOUDFLARE_ACCOUNT_ID too. ${UNDEPLOYED}`
  const list = listIn<{ name: string }>(run(['d1', 'list', '--json'], CAPTURED, failure))
  if (!list) throw new StepError(`wrangler d1 list printed no list; unset WRANGLER_LOG. ${UNDEPLOYED}`)
  return list.some((database) => database.name === name)
}

/** `wrangler deploy` would create it too, but would then serve from it before it has any tables. */
function creation({ database_name: name = '', jurisdiction }: Database): Step {
  return {
    title: `Create the database ${name}, unless it exists`,
    take(run) {
      if (exists(run, name)) return console.log('It exists.')
      const place = jurisdiction ? [`--jurisdiction=${jurisdiction}`] : []
      // Its output is withheld: it tells the user to add a binding that is there already.
      run(
        ['d1', 'create', name, '--update-config=false', ...place],
        CAPTURED,
        `${name} could not be created. ${UNDEPLOYED}`,
      )
      console.log('Created.')
    },
  }
}

function migration({ binding, database_name: name = binding }: Database): Step {
  const failure = `${name} could not be migrated. A migration that fails is undone, and those before it stay. ${UNDEPLOYED}`
  return {
    title: `Apply new migrations to ${name}`,
    take(run) {
      run(['d1', 'migrations', 'apply', binding, '--remote'], UNASKED, failure)
      // Wrangler also exits with 0 where D1 answers 200 and marks a statement as failed.
      const left = run(['d1', 'migrations', 'list', binding, '--remote'], CAPTURED, failure)
      if (left.includes('Migrations to be applied')) throw new StepError(failure)
    },
  }
}

function deployment({ databases }: Environment): Step {
  const state = databases.length > 0 ? 'The migrations stay applied. ' : ''
  return {
    title: 'Deploy the Worker',
    take: (run) =>
      run(['deploy'], INTERACTIVE, `The deploy failed. ${state}Mend the cause, and release again.`),
  }
}

function announce(title: string): void {
  console.log(`\n${paint(process.stdout, 'bold', `== ${title}`)}`)
}

/** Builds, creates, migrates and deploys, in that order, so that new code never meets an old schema. */
export async function releaseCommand(root: string, name: string | undefined, isDry: boolean): Promise<void> {
  // The steps go by migrations/, which may lack an application's so far. Any mistake is the build's to report.
  const trees = readSiteBundles(root, new Report()).map(({ tree }) => tree)
  copyMigrations(root, borrowedMigrations(trees, new Report()))
  const environment = readEnvironment(root, name)
  refuseBlank(root)
  const run: Run = (args, stdio, failure) => {
    const { status, stdout, stderr } = runWrangler(root, [...args, ...environment.flags], stdio)
    if (stderr) console.error(stripVTControlCharacters(stderr).trimEnd())
    if (status === 0) return stdout
    if (stdout) console.error(stdout.trim())
    throw new StepError(failure)
  }

  announce('Build and bundle the Worker')
  if (!environment.hasBuildCommand) printWarnings((await build(root)).warnings)
  run(['deploy', '--dry-run'], UNASKED, `The build failed. ${UNTOUCHED}`)

  const steps = [
    ...environment.databases.filter((database) => !database.database_id).map(creation),
    ...environment.databases.map(migration),
    deployment(environment),
  ]
  if (isDry) {
    announce('Stop, as this is a dry run')
    console.log(`${UNTOUCHED} A release would now:\n${steps.map(({ title }) => `  - ${title}`).join('\n')}`)
    return
  }
  for (const { title, take } of steps) {
    announce(title)
    take(run)
  }
}
