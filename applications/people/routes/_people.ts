import type { Web } from 'rotas'
import { handleOf } from 'rotas/internal/people'
import { read } from './_database.ts'

export interface Person {
  id: number
  name: string
  hash: string
}

export async function findPerson(web: Web, name: string): Promise<Person | undefined> {
  const row = await read<[number, string, string]>(web, {
    sql: 'select id, name, password from _rotas_people where site = ?1 and handle = ?2',
    params: [web.site, handleOf(name)],
  })
  return row && { id: row[0], name: row[1], hash: row[2] }
}
