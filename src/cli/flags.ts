// Options that several commands have.
import type { Flag } from './command.ts'

export const json: Flag = { help: 'Print JSON' }
export const env: Flag = { help: "An environment of wrangler's settings", value: 'NAME', short: 'e' }
