import { parseArgs } from 'node:util'
import type { Call, Command, Flag } from './command.ts'
import { UsageError } from './error.ts'
import { folderAt } from './folder.ts'
import { commandHelp, HELP, listHelp, synopsisOf } from './help.ts'

/** What a command line asks for: some help, or a command to run. */
type Request = { help: string } | { command: Command; call: Call }

function misuse(command: Command, message: string): UsageError {
  return new UsageError(`${message}\nUsage: rotas ${synopsisOf(command)}; see rotas ${command.name} --help`)
}

function readFlags(command: Command, argv: string[]): Omit<Call, 'root'> {
  const flags = new Map<string, Flag>(Object.entries({ ...command.flags, help: HELP }))
  const options = Object.fromEntries(
    [...flags].map(([name, { value, short }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  )
  // The strict parser's own messages speak to programmers, so the checks are made here.
  const { tokens, positionals } = parseArgs({ args: argv, options, strict: false, tokens: true })
  const switches = new Set<string>()
  const values: Call['values'] = {}
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    const { name, rawName, value, inlineValue } = token
    const flag = flags.get(name)
    if (!flag) throw misuse(command, `${command.name} has no option ${rawName}.`)
    if (!flag.value) {
      if (value !== undefined) throw misuse(command, `${rawName} takes no value.`)
      switches.add(name)
    } else if (!value || (!inlineValue && value.startsWith('-'))) {
      throw misuse(command, `${rawName} needs a value, as in ${rawName} ${flag.choices?.[0] ?? flag.value}.`)
    } else if (flag.choices && !flag.choices.includes(value)) {
      throw misuse(command, `${rawName} is one of ${flag.choices.join(', ')}, not ${value}.`)
    } else if (Object.hasOwn(values, name)) throw misuse(command, `${rawName} is given twice.`)
    else values[name] = value
  }
  return { args: positionals, switches, values }
}

function requestFor(command: Command, argv: string[]): Request {
  const { args, switches, values } = readFlags(command, argv)
  if (switches.has('help')) return { help: commandHelp(command) }
  const missing = command.args.slice(args.length).filter((name) => !name.startsWith('['))
  if (missing.length > 0) throw misuse(command, `${command.name} needs ${missing.join(' and ')}.`)
  const empty = command.args[args.indexOf('')]
  // An unset shell variable must not come to mean the current folder.
  if (empty?.includes('DIR')) throw misuse(command, 'DIR is empty; name a folder, or . for this one.')
  if (args.length > command.args.length && !command.args.at(-1)?.includes('...')) {
    const extra = args[command.args.length]
    throw misuse(command, `${extra} is one argument too many; put quotes around one that has spaces.`)
  }
  const folder = command.args[args.length - 1] === '[DIR]' ? args.pop()! : '.'
  return { command, call: { args, root: folderAt(folder), switches, values } }
}

/** Reads a command line, without the program's name. */
export function readArguments(commands: Command[], argv: string[]): Request {
  if (argv[0] === 'help') return readArguments(commands, [...argv.slice(1), '--help'])
  // Switches may come before the command's name.
  const start = argv.findIndex((word) => !word.startsWith('-'))
  if (start < 0) {
    const unknown = argv.find((word) => word !== '--help' && word !== '-h')
    if (unknown) throw new UsageError(`${unknown} needs a command.\n\n${listHelp(commands)}`)
    return { help: listHelp(commands) }
  }
  for (const length of [2, 1]) {
    const words = argv.slice(start, start + length)
    const command = commands.find(({ name }) => name === words.join(' '))
    if (command) return requestFor(command, argv.toSpliced(start, length))
  }
  const [word, next] = argv.slice(start)
  const group = commands.filter(({ name }) => name.startsWith(`${word} `))
  if (group.length === 0) throw new UsageError(`There is no command ${word}.\n\n${listHelp(commands)}`)
  if (next === undefined || next === '--help' || next === '-h') return { help: listHelp(group, word) }
  throw new UsageError(`There is no command ${word} ${next}.\n\n${listHelp(group, word)}`)
}
