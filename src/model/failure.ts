// The database's failures are told apart by their messages, so that every driver gives the same errors.
import { ConstraintError, ModelError } from './error.ts'

const TRANSIENT =
  /Network connection lost|caused object to be reset|reset because its code was updated|transient issue on remote node|client disconnected/i
const STRAINED = /overloaded|too many (?:api |sub)?requests/i
const CONSTRAINT =
  /(UNIQUE|FOREIGN KEY|NOT NULL|CHECK) constraint failed(?:: (?!SQLITE_)(.*?))?(?:: SQLITE_|$)/s
const KINDS = { UNIQUE: 'unique', 'FOREIGN KEY': 'foreignKey', 'NOT NULL': 'notNull', CHECK: 'check' }

export const MIGRATE = 'run "wrangler d1 migrations apply DB" with --local or --remote'

/** A driver's failure to reach the database, which is no statement's fault. */
export interface Outage extends Error {
  /**
   * `unsent`: nothing ran, and another try may do better. `refused`: nothing ran, and it will not.
   * `lost`: the batch may have run, and another try may do better. `unknown`: it may have, and it will not.
   */
  outage: 'unsent' | 'refused' | 'lost' | 'unknown'
}

/** SQLite's errors quote names and values, which must not pass for news of the connection. */
function saysOfConnection(pattern: RegExp, error: unknown): boolean {
  return pattern.test(String(error)) && !String(error).includes('SQLITE_')
}

function outageOf(error: unknown): Outage['outage'] | undefined {
  if (saysOfConnection(TRANSIENT, error)) return 'lost'
  return saysOfConnection(STRAINED, error) ? 'refused' : (error as Outage | undefined)?.outage
}

/** Whether the same statements may well succeed if they are sent again. */
export function isTransient(error: unknown): boolean {
  const outage = outageOf(error)
  return outage === 'unsent' || outage === 'lost'
}

/** Whether the failure is no one statement's, so that sending them apart would only add to the load. */
export function isOutage(error: unknown): boolean {
  return outageOf(error) !== undefined
}

function constraintError([, words, subject]: RegExpExecArray, cause: unknown): ConstraintError {
  const kind = KINDS[words as keyof typeof KINDS]
  const constraint = kind === 'check' ? subject : /^index '(.*)'$/s.exec(subject ?? '')?.[1]
  const table = constraint === undefined ? subject?.split('.', 1)[0] : undefined
  const columns = table === undefined ? [] : `, ${subject}`.split(`, ${table}.`).slice(1)
  const message = `${words} constraint failed${subject ? `: ${subject}` : ''}`
  return Object.assign(new ConstraintError(message, { cause }), { kind, table, columns, constraint })
}

/** A driver's error as the mapper's own. */
export function explain(cause: unknown, wasWrite: boolean): ModelError {
  if (cause instanceof ModelError) return cause
  const message = (cause instanceof Error ? cause.message : String(cause)).replace(/^D1_ERROR: /, '')
  const constraint = CONSTRAINT.exec(message)
  if (constraint) return constraintError(constraint, cause)
  const missing =
    /no such (?:table|column): .*?(?= at offset|: SQLITE_|$)|has no column named .*?(?=: SQLITE_|$)/
      .exec(message)?.[0]
      .replace('has no column named', 'no such column:')
  if (missing) return new ModelError(`The database has ${missing}; ${MIGRATE}`, { cause })
  if (message.includes('ON CONFLICT clause does not match'))
    return new ModelError(
      'upsert finds a row by a key or a unique index on just the columns in on, and there is none; add one, or name its columns',
      { cause },
    )
  if (message.startsWith('statement too long'))
    return new ModelError(
      "The statement is over D1's 100,000 bytes of SQL; shorten the condition, as with in ? for a chain of or",
      { cause },
    )
  const outage = outageOf(cause)
  const isInDoubt = wasWrite && (outage === 'lost' || outage === 'unknown')
  const doubt = isInDoubt ? ' (the write may have been made, so it was not repeated)' : ''
  return new ModelError(message + doubt, { cause })
}
