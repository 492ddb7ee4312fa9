#!/usr/bin/env node
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { BuildError } from '../build/problem.ts'
import { UsageError } from './error.ts'
import { initCommand } from './init.ts'
import { isNodeRecent, rerunWithLocalNode } from './node.ts'
import { readPackage } from './package.ts'

const HELP = `Usage: rotas <command>

  init DIR                Write a minimal app into DIR
  build [DIR]             Compile routes/, models/ and migrations/ into .rotas/
  routes [DIR]            Print the dispatch table in match order
  match METHOD URL [DIR]  Say which file answers a request, with which params and middleware

  --json                  Print routes or match as JSON
  -h, --help              Print this
  -v, --version           Print the version`

/** How many arguments each command needs. All but init take the app's folder after them. */
const NEEDED = new Map([
  ['init', 1],
  ['build', 0],
  ['routes', 0],
  ['match', 2],
])

async function run(): Promise<number> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      json: { type: 'boolean', default: false },
      help: { type: 'boolean', short: 'h' },
      version: { type: 'boolean', short: 'v' },
    },
  })
  const [command = 'help', ...args] = positionals
  if (values.version || values.help || command === 'help') {
    console.log(values.version ? readPackage().version : HELP)
    return 0
  }
  const needed = NEEDED.get(command)
  if (needed === undefined) throw new UsageError(`There is no command ${command}.\n\n${HELP}`)
  if (args.length < needed || args.length > needed + Number(command !== 'init')) {
    throw new UsageError(`Wrong number of arguments for ${command}.\n\n${HELP}`)
  }
  if (command === 'init') {
    initCommand(args[0])
    return 0
  }

  const root = resolve(args[needed] ?? '.')
  if (!isNodeRecent()) return rerunWithLocalNode(root)
  // These load node:sqlite, so they are imported only now.
  if (command === 'build') await (await import('./build.ts')).buildCommand(root)
  else if (command === 'routes') (await import('./routes.ts')).routesCommand(root, values.json)
  else return (await import('./match.ts')).matchCommand(root, args[0], args[1], values.json) ? 0 : 1
  return 0
}

try {
  process.exitCode = await run()
} catch (error) {
  const { code, syscall, message } = error as NodeJS.ErrnoException
  const isMisuse = error instanceof UsageError || code?.startsWith('ERR_PARSE_ARGS')
  if (!isMisuse && !syscall && !(error instanceof BuildError)) throw error
  console.error(message)
  process.exitCode = isMisuse ? 2 : 1
}
