import type { DatabaseSync } from 'node:sqlite'

/** All or nothing. A writer takes the lock first, as one that asks for it later is refused without a wait. */
export function transaction<Outcome>(
  database: DatabaseSync,
  mayWrite: boolean,
  work: () => Outcome,
): Outcome {
  database.exec(mayWrite ? 'begin immediate' : 'begin')
  try {
    const outcome = work()
    database.exec('commit')
    return outcome
  } finally {
    if (database.isTransaction) database.exec('rollback')
  }
}
