import type { Web } from 'rotas'
import { digestOf, newToken, proofOf, type Statement } from 'rotas/internal/people'
import { setKnown, signInCookie, signInDigest } from './_cookies.ts'
import { write } from './_database.ts'
import type { Person } from './_people.ts'
import { lifetimeOf } from './_settings.ts'

const MAX_SIGN_INS = 50

/**
 * Signs a person in with a new token, in place of any that the request had, and stores `hash` as theirs. It gives
 * false if they were removed, or their password was changed, while the old one was being checked.
 */
export async function startSignIn(
  web: Web,
  person: Person,
  hash: string,
  ...also: Statement[]
): Promise<boolean> {
  const [token, maxAge] = [newToken(), lifetimeOf(web)]
  const isStarted = await write(
    web,
    {
      sql: 'update _rotas_people set password = ?3 where id = ?1 and password = ?2 and ?2 <> ?3',
      params: [person.id, person.hash, hash],
    },
    ...also,
    {
      sql: 'delete from _rotas_people_sign_ins where digest = ?1 or expires_at <= unixepoch()',
      params: [await signInDigest(web)],
    },
    {
      sql: `delete from _rotas_people_sign_ins where id in
        (select id from _rotas_people_sign_ins where person_id = ?1 order by id desc limit -1 offset ${MAX_SIGN_INS - 1})`,
      params: [person.id],
    },
    {
      sql: `insert into _rotas_people_sign_ins (digest, person_id, expires_at)
        select ?3, id, unixepoch() + ?4 from _rotas_people where id = ?1 and password = ?2 returning id`,
      params: [person.id, hash, await digestOf(web.site, token), maxAge],
    },
  )
  if (!isStarted) return false
  web.setCookie(signInCookie(web), token, { maxAge })
  setKnown(web, await proofOf(hash))
  return true
}

/** Ends all of a person's sign-ins, if `hash` is now theirs. */
export function endOthers(person: Person, hash: string): Statement {
  return {
    sql: 'delete from _rotas_people_sign_ins where person_id = (select id from _rotas_people where id = ?1 and password = ?2)',
    params: [person.id, hash],
  }
}

export async function endSignIn(web: Web, isEverywhere: boolean): Promise<void> {
  const digest = await signInDigest(web)
  const others =
    'or person_id = (select person_id from _rotas_people_sign_ins where digest = ?1 and expires_at > unixepoch())'
  if (digest)
    await write(web, {
      sql: `delete from _rotas_people_sign_ins where digest = ?1 ${isEverywhere ? others : ''}`,
      params: [digest],
    })
  web.deleteCookie(signInCookie(web))
}
