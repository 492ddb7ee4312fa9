import type { Web } from 'rotas'
import { digestOf, handleOf, isProof, networkOf, type Statement } from 'rotas/internal/people'
import { knownCookie } from './_cookies.ts'
import { write } from './_database.ts'

export const WINDOW_SECONDS = 900
/** One source gets only a part of a target's attempts, so it cannot lock anyone out alone. */
const PER_PAIR = 5
const PER_TARGET = 30
const PER_SOURCE = 30
const MAX_ROWS = 100_000

/** What an attempt counts against. */
export type Attempt = [target: string, source: string]

/** An attempt by a client that has shown who it is. Strangers cannot use up its allowance. */
export async function ownAttempt(web: Web, credential: string): Promise<Attempt> {
  const digest = await digestOf(web.site, `own ${credential}`)
  return [digest, digest]
}

/** A name that nobody has is counted as any other is, and costs the same work. */
export async function attemptOn(web: Web, name: string, hash: string | undefined): Promise<Attempt> {
  const proof = web.cookies[knownCookie(web)]
  if (proof && (await isProof(hash ?? 'nobody', proof)) && hash) return ownAttempt(web, proof)
  const network = networkOf(web.request.headers.get('cf-connecting-ip') ?? '')
  return Promise.all([digestOf(web.site, `name ${handleOf(name)}`), digestOf(web.site, `network ${network}`)])
}

/** Counts an attempt before it is judged, in one transaction, so that many at once get no more than their share. */
export function admit(web: Web, attempt: Attempt): Promise<boolean> {
  return write(
    web,
    { sql: 'delete from _rotas_people_attempts where expires_at <= unixepoch()', params: [] },
    {
      sql: `delete from _rotas_people_attempts where id <= (select max(id) from _rotas_people_attempts) - ${MAX_ROWS}`,
      params: [],
    },
    {
      sql: `insert into _rotas_people_attempts (target, source, expires_at)
        select ?1, ?2, unixepoch() + ${WINDOW_SECONDS}
        where (select count(*) from _rotas_people_attempts where target = ?1 and source = ?2) < ${PER_PAIR}
          and (select count(*) from _rotas_people_attempts where target = ?1) < ${PER_TARGET}
          and (select count(*) from _rotas_people_attempts where source = ?2) < ${PER_SOURCE}
        returning id`,
      params: attempt,
    },
  )
}

/** After the right password. What the source tried on other names still counts. */
export function forgive(attempt: Attempt): Statement {
  return { sql: 'delete from _rotas_people_attempts where target = ?1 and source = ?2', params: attempt }
}
