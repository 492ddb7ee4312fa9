import { hashPassword } from '../../src/web/people/password.ts'
import { type Answer, JSON_TYPE } from './http.ts'
import type { Server } from './server.ts'

export const PASSWORD = 'slack water at noon'

/** Adds a user straight to the database, and gives their id. The name must be in lower case. */
export async function addPerson(
  server: Server,
  name: string,
  { site = '', password = PASSWORD } = {},
): Promise<number> {
  const [{ id }] = await server.query<{ id: number }>(
    'insert into _rotas_people (site, name, handle, password) values (?1, ?2, ?2, ?3) returning id',
    site,
    name,
    await hashPassword(password),
  )
  return id
}

export function signIn(server: Server, name: string, password = PASSWORD, headers = {}): Promise<Answer> {
  const body = JSON.stringify({ name, password })
  return server.send({ path: '/account/sign-in', headers: { ...JSON_TYPE, ...headers }, body })
}
