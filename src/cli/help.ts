import { columns } from './columns.ts'
import type { Command, Flag } from './command.ts'

export const HELP: Flag = { help: 'Print this', short: 'h' }

export function synopsisOf({ name, args }: Command): string {
  return [name, ...args].join(' ')
}

function indented(rows: string[][]): string {
  return columns(rows).replace(/^/gm, '  ')
}

function flagList(flags: Record<string, Flag>): string {
  return indented(
    Object.entries(flags).map(([name, { help, value, choices, short }]) => [
      `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`,
      choices ? `${help}: ${choices.join(', ')}` : help,
    ]),
  )
}

/** The help for all commands, or for the sub-commands of `group`. */
export function listHelp(commands: Command[], group?: string): string {
  return [
    `Usage: rotas ${group ? `${group} ` : ''}<command>`,
    indented(commands.map((command) => [synopsisOf(command), command.help])),
    flagList({
      help: { ...HELP, help: 'Print this, or after a command its options' },
      version: { help: 'Print the version', short: 'v' },
    }),
  ].join('\n\n')
}

export function commandHelp(command: Command): string {
  const { help, details, flags, args } = command
  const folder = args.includes('[DIR]') && "DIR is the app's folder, by default the current one."
  return [
    `Usage: rotas ${synopsisOf(command)}${flags ? ' [options]' : ''}`,
    [`${help}.`, details, folder].filter(Boolean).join('\n'),
    flagList({ ...flags, help: HELP }),
  ].join('\n\n')
}
