// The cache's two tables. Every release must read them, so a change may only add to them.
import { Connection, type ConnectionOptions } from '../../model/connection.ts'
import type { Statement } from '../../model/driver.ts'
import { isTransient } from '../../model/failure.ts'

export type Database = NonNullable<ConnectionOptions['conn']>

/** What the tables say. */
export interface Changes {
  /** Tells this database from any other, and from itself before the tables were dropped. */
  id: string
  /** Rises with each invalidation. */
  version: number
  /** Whatever was made before this version is invalid, since the names up to it have been dropped. */
  floor: number
  /** Each name with the version of its last invalidation. */
  names: [name: string, version: number][]
}

/** The point after which changes are wanted. */
type Known = Pick<Changes, 'id' | 'version'>

export const MOST_NAMES = 1000

const statement = (sql: string, ...params: Statement['params']): Statement => ({ sql, params })

const CREATE = [
  'create table if not exists _rotas_cache (one integer primary key check (one = 1), id text not null, version integer not null, floor integer not null)',
  'create table if not exists _rotas_cache_names (name text primary key, version integer not null) without rowid',
  'create index if not exists _rotas_cache_names_version on _rotas_cache_names (version)',
  'insert or ignore into _rotas_cache (one, id, version, floor) values (1, lower(hex(randomblob(8))), 0, 0)',
]
const SELECT = `select id, version, floor, (
  select json_group_array(json_array(name, version)) from _rotas_cache_names
  where version > case when state.id = ?1 then ?2 else 0 end
) as names from _rotas_cache as state`
// The order never rests on a clock. The database's is used only so that a restore repeats no version.
const ADVANCE =
  "update _rotas_cache set version = max(version + 1, cast((julianday('now') - 2440587.5) * 86400000 as integer))"
const RECORD =
  'insert or replace into _rotas_cache_names (name, version) select value, version from json_each(?1), _rotas_cache'
const PRUNE = [
  `update _rotas_cache set floor = coalesce((select version from _rotas_cache_names order by version desc limit 1 offset ${MOST_NAMES}), floor)`,
  'delete from _rotas_cache_names where version <= (select floor from _rotas_cache)',
]

function changesOf([id, version, floor, names]: unknown[]): Changes {
  return { id, version, floor, names: JSON.parse(names as string) } as Changes
}

/** Makes the tables if they are missing, writes, and reads what changed, as one transaction. */
async function write(conn: Database, known: Known, writes: Statement[]): Promise<Changes> {
  const all = [...CREATE.map((sql) => statement(sql)), ...writes, statement(SELECT, known.id, known.version)]
  const connection = new Connection({ conn })
  // Unlike an app's writes, these do no harm if they are made twice.
  const results = await connection.write(all).catch((error: Error) => {
    if (isTransient(error)) return connection.write(all)
    throw error
  })
  return changesOf(results.at(-1)!.rows[0])
}

/** Outside a session, D1 answers from the primary. */
export async function readChanges(conn: Database, known: Known): Promise<Changes> {
  try {
    const { rows } = await new Connection({ conn }).read(statement(SELECT, known.id, known.version))
    if (rows.length > 0) return changesOf(rows[0])
  } catch (error) {
    if (!String(error).includes('no such table')) throw error
  }
  return write(conn, known, [])
}

export function writeChanges(conn: Database, known: Known, names: string[]): Promise<Changes> {
  return write(conn, known, [
    statement(ADVANCE),
    statement(RECORD, JSON.stringify(names)),
    ...PRUNE.map((sql) => statement(sql)),
  ])
}
