#!/usr/bin/env node
import { BuildError } from '../build/problem.ts'
import { readArguments } from './arguments.ts'
import { paint } from './colour.ts'
import { COMMANDS } from './commands.ts'
import { StepError, UsageError } from './error.ts'
import { isNodeRecent, rerunWithLocalNode } from './node.ts'
import { readPackage } from './package.ts'

async function run(argv: string[]): Promise<number | void> {
  if (argv[0] === '--version' || argv[0] === '-v') return console.log(readPackage().version)
  const request = readArguments(COMMANDS, argv)
  if ('help' in request) return console.log(request.help)
  const { command, call } = request
  return command.anyNode || isNodeRecent() ? command.run(call) : rerunWithLocalNode(call.root)
}

try {
  process.exitCode = (await run(process.argv.slice(2))) ?? 0
} catch (error) {
  const { syscall, message } = error as NodeJS.ErrnoException
  if (!syscall && ![UsageError, StepError, BuildError].some((kind) => error instanceof kind)) throw error
  console.error(message.replace(/.*/, (line) => paint(process.stderr, 'red', line)))
  process.exitCode = error instanceof UsageError ? 2 : 1
}
