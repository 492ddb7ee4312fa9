import type { User, Web } from 'rotas'
import { signInDigest } from './_cookies.ts'
import { read } from './_database.ts'

export const signIn = '/sign-in'
export const signOut = '/sign-out'

export default async function identify(web: Web): Promise<User | undefined> {
  const digest = await signInDigest(web)
  if (!digest) return undefined
  const row = await read<[number, string, string]>(web, {
    sql: `select person.id, name,
        (select json_group_array(key) from _rotas_people_keys where person_id = person.id) as keys
      from _rotas_people_sign_ins join _rotas_people as person on person.id = person_id
      where digest = ?1 and site = ?2 and expires_at > unixepoch()`,
    params: [digest, web.site],
  })
  return row && { id: row[0], name: row[1], keys: JSON.parse(row[2]) as string[] }
}
