import { handleOf } from '../../src/web/people/name.ts'
import { hashPassword } from '../../src/web/people/password.ts'

export const PASSWORD = 'slack water at noon'
const hashes = {}

/** Adds a user straight to a D1 database, which is quicker than the command. */
export async function addPerson(db, name, { keys = [], site = '', hash } = {}) {
  const id = await db
    .prepare('insert into _rotas_people (site, name, handle, password) values (?, ?, ?, ?) returning id')
    .bind(site, name, handleOf(name), hash ?? (await (hashes[name] ??= hashPassword(PASSWORD))))
    .first('id')
  for (const key of keys) await db.prepare('insert into _rotas_people_keys values (?, ?)').bind(id, key).run()
  return id
}

/** The cookies that a response sets, as a client sends them back. */
export function cookiesOf(response) {
  return response.headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ')
}
