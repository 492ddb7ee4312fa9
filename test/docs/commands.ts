import { readArguments } from '../../src/cli/arguments.ts'
import { COMMANDS } from '../../src/cli/commands.ts'
import { readPage } from './markdown.ts'

/** The package's scripts, and the one more that a new app has. */
const SCRIPTS = [...Object.keys(JSON.parse(readPage('package.json')).scripts), 'release']

/** Each simple command of some shell text, as its words. */
export function commandsIn(text) {
  return text
    .replaceAll('\\\n', ' ')
    .replaceAll(/(?:^| )#.*| [<>] \S+/gm, '')
    .split(/\n|&&| \| /)
    .map((line) => line.match(/'[^']*'|"[^"]*"|\S+/g)?.map((word) => word.replace(/^(['"])(.*)\1$/, '$2')))
    .filter(Boolean)
}

/** What `rotas` is given, if that is the program. */
export function rotasArguments(words) {
  const start = words.findIndex((word) => !/^(?:npx$|-|\w+=)/.test(word))
  return words[start] === 'rotas' ? words.slice(start + 1) : undefined
}

/** What the command line would refuse. A sentence may leave out arguments, or write COMMAND for any. */
export function commandProblems(text, { isInSentence = false } = {}) {
  return commandsIn(text).flatMap((words) => {
    if (words[0] === 'npm' && words[1] === 'run') {
      const script = words.slice(2).find((word) => !word.startsWith('-'))
      return script && !SCRIPTS.includes(script) ? `there is no script ${script}` : []
    }
    const given = rotasArguments(words)
    if (!given || given[0] === '--version') return []
    try {
      if (isInSentence) readArguments(COMMANDS, [...given.filter((word) => word !== 'COMMAND'), '--help'])
      else readArguments(COMMANDS, given)
      return []
    } catch (error) {
      return error.message.split('\n')[0]
    }
  })
}
