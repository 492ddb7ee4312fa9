import { resolve } from 'node:path'
import { expect, test } from 'vitest'
import { readArguments } from '../../src/cli/arguments.ts'
import { COMMANDS } from '../../src/cli/commands.ts'

const commands = [
  {
    name: 'ship',
    args: ['WHAT', '[DIR]'],
    help: 'Ship it',
    flags: {
      by: { help: 'How', value: 'WAY', choices: ['air', 'sea'] },
      to: { help: 'Where', value: 'PLACE', short: 't' },
      json: { help: 'Print JSON' },
    },
  },
  { name: 'crew add', args: ['NAME', 'ROLE...'], help: 'Add someone' },
  { name: 'crew list', args: [], help: 'List everyone' },
]

const read = (line) => readArguments(commands, line.split(' ').filter(Boolean))

test.each([
  ['ship tea', { args: ['tea'], root: resolve('.') }],
  ['ship tea app', { args: ['tea'], root: resolve('app') }],
  ['--json ship tea', { switches: new Set(['json']) }],
  ['ship --by=sea tea -t Goa', { args: ['tea'], values: { by: 'sea', to: 'Goa' } }],
  ['ship -- --json', { args: ['--json'], switches: new Set() }],
  ['crew add a b c', { args: ['a', 'b', 'c'], root: resolve('.') }],
])('rotas %s is understood', (line, call) => {
  expect(read(line).call).toMatchObject(call)
})

test.each([
  ['--json', '--json needs a command'],
  ['constructor', 'There is no command constructor'],
  ['crew sack', 'There is no command crew sack'],
  ['crew add a', 'crew add needs ROLE...'],
  ['crew list --json', 'crew list has no option --json'],
  ['ship tea --constructor', 'ship has no option --constructor'],
  ['ship tea my app', 'app is one argument too many'],
  ['ship tea --json=no', '--json takes no value'],
  ['ship tea --to', '--to needs a value'],
  ['ship tea --to=', '--to needs a value'],
  ['ship tea --to --json', '--to needs a value'],
  ['ship tea --to a --to b', '--to is given twice'],
  ['ship tea --by road', '--by is one of air, sea, not road'],
])('rotas %s is refused with its cause', (line, message) => {
  expect(() => read(line)).toThrow(message)
})

test('a command has its own help, however it is asked for', () => {
  expect(read('ship --help').help).toMatchInlineSnapshot(`
    "Usage: rotas ship WHAT [DIR] [options]

    Ship it.
    DIR is the app's folder, by default the current one.

      --by WAY        How: air, sea
      -t, --to PLACE  Where
      --json          Print JSON
      -h, --help      Print this"
  `)
  for (const line of ['help ship', '-h ship', 'ship tea -h']) expect(read(line)).toEqual(read('ship --help'))
})

test('the help of a group lists only its sub-commands', () => {
  for (const line of ['crew', 'crew --help', 'help crew']) {
    expect(read(line).help).toMatch(/crew add.*\n.*crew list/)
    expect(read(line).help).not.toContain('ship')
  }
})

test.each(COMMANDS)('the help lists $name, and its own help lists its flags', ({ name, flags = {} }) => {
  expect(readArguments(COMMANDS, []).help).toContain(`\n  ${name} `)
  const { help } = readArguments(COMMANDS, [...name.split(' '), '--help'])
  for (const flag of [...Object.keys(flags), 'help']) expect(help).toContain(`--${flag}`)
})
