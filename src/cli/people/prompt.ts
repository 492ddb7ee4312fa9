import { createInterface } from 'node:readline'
import { Writable } from 'node:stream'
import { encodingOf } from '../../build/source.ts'
import { faultOf, MAX_PASSWORD, MIN_PASSWORD } from '../../web/people/password.ts'
import { StepError } from '../error.ts'

const FAULTS = {
  short: `The password is too short; use at least ${MIN_PASSWORD} characters.`,
  long: `The password is too long; use at most ${MAX_PASSWORD} characters.`,
  control:
    'The password has a tab, a second line or another control character, which nobody could type to sign in; remove it.',
}

function checked(password: string): string {
  const fault = faultOf(password)
  if (fault) throw new StepError(FAULTS[fault])
  return password
}

async function ask(): Promise<string> {
  // Readline edits the line as usual, and echoes it to nowhere.
  const output = new Writable({ write: (_chunk, _encoding, done) => done() })
  const terminal = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 })
  const lines = terminal[Symbol.asyncIterator]()
  const answer = async (question: string): Promise<string> => {
    process.stderr.write(question)
    const { done, value } = await lines.next()
    process.stderr.write('\n')
    if (done) throw new StepError('No password was given, so nothing was changed.')
    return value
  }
  try {
    const password = checked(await answer('Password: '))
    if ((await answer('Again: ')) !== password) throw new StepError('The two passwords differ; try again.')
    return password
  } finally {
    terminal.close()
  }
}

async function readPiped(): Promise<string> {
  let bytes = Buffer.alloc(0)
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk as Buffer])
    if (bytes.length > 16 * MAX_PASSWORD) throw new StepError(FAULTS.long)
  }
  if (bytes.length === 0)
    throw new StepError('There is no password on standard input; pipe one in, or run this in a terminal.')
  let text: string
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes)
  } catch {
    throw new StepError('The password is not UTF-8 or UTF-16; save it as UTF-8.')
  }
  return checked(text.replace(/[\r\n]+$/, ''))
}

/** A new password. It is never an argument, which other users and the shell's history would see. */
export function readPassword(): Promise<string> {
  return process.stdin.isTTY ? ask() : readPiped()
}
