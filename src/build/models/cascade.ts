// D1 cannot switch foreign keys off, so dropping a table first deletes its rows, and that cascades. The
// replay's tables are mostly empty, so the loss is worked out from the schema and the statements.
import type { DatabaseSync } from 'node:sqlite'
import { namesTable } from '../../model/introspect.ts'
import { isSameName } from '../../model/schema.ts'
import { bareSql } from '../../model/sql/bare.ts'
import { fail, type Place } from '../problem.ts'
import { tableNames } from './describe.ts'

const ALLOW = '-- rotas: allow cascade'
const NAME = String.raw`(?:["\`[]?main["\`\]]?\s*\.\s*)?("(?:[^"]|"")+"|'[^']+'|\`[^\`]+\`|\[[^\]]+\]|[\w$\x80-\uffff]+)`
const COMMENT = /('[^']*'|"[^"]*")|--.*|\/\*[^]*?\*\//g

function statementKind(pattern: string): RegExp {
  return new RegExp(`^${pattern.replaceAll(' ', '\\s*').replaceAll('@', () => NAME)}`, 'i')
}

const DROP = statementKind('drop table (?:if\\s+exists )?@')
const DELETE_ALL = statementKind(
  'delete from @ (?:as\\s+\\w+ )?(?:where (?:1|true|1 = 1) )?(?:returning\\b[^]*)?;? $',
)
/** REPLACE deletes each row that it replaces. */
const REPLACE = statementKind('(?:with\\b[^]*?)?(?:insert or )?replace into @')
const CREATE = statementKind('create table (?:if\\s+not\\s+exists )?@')
const INSERT = statementKind('(?:with\\b[^]*?)?(?:insert(?: or \\w+)?|replace) into @')
const UPDATE = statementKind('update (?:or\\s+\\w+ )?@')
const RENAME = statementKind('alter table @ rename\\s+to\\b @')

const REFERRERS = `select list.name as child, link.on_delete as action
  from pragma_table_list as list, pragma_foreign_key_list(list.name) as link
  where list.type = 'table' and link."table" = ? collate nocase
    and link.on_delete in ('CASCADE', 'SET NULL', 'SET DEFAULT')`

interface Loss {
  place: Place
  parent: string
  child: string
  action: string
}

/** What a migration has done to a table so far. It follows the table through a rename. */
interface History {
  isEmpty: boolean
  /** The tables that have been filled from it while it was whole. */
  copies: string[]
  loss?: Loss
}

function namesIn(pattern: RegExp, sql: string): string[] {
  const names = pattern.exec(sql)?.slice(1) ?? []
  return names.map((name) => (/^["'`[]/.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name))
}

function refuse({ place, parent, child, action }: Loss): never {
  const harm = action === 'CASCADE' ? `delete the rows of ${child}` : `clear the references in ${child}`
  const restore =
    action === 'CASCADE'
      ? `insert into ${child} select * from ${child}_kept`
      : `update ${child} from ${child}_kept`
  return fail(
    place,
    `removing or replacing the rows of ${parent} would also ${harm} through ON DELETE ${action}, which D1 cannot switch off; ` +
      `use alter table, update or an upsert if that can make the change, or "create table ${child}_kept as select * from ${child}" before this ` +
      `and "${restore}" once ${parent} has its rows again; if the loss is meant, put "${ALLOW}" on the line above`,
  )
}

/** Follows the statements of one migration, and fails it if a cascade takes rows that it does not put back. */
export class CascadeWatch {
  readonly #database: DatabaseSync
  readonly #histories = new Map<string, History>()

  constructor(database: DatabaseSync) {
    this.#database = database
  }

  /** To be called before the statement runs. `comments` is the text between it and the one before. */
  see(statement: string, comments: string, place: Place): void {
    const sql = statement.replace(COMMENT, (_, quoted?: string) => quoted ?? ' ')
    const [dropped] = namesIn(DROP, sql)
    const [emptied = dropped] = namesIn(DELETE_ALL, sql)
    const [from, to] = namesIn(RENAME, sql)
    if (emptied) {
      if (!comments.includes(ALLOW) && this.#exists(emptied))
        this.#cascade(emptied, emptied, place, [emptied])
      // Its rows were meant to go, so a cascade that took them sooner did no harm.
      this.#histories.set(emptied.toLowerCase(), { isEmpty: true, copies: this.#history(emptied).copies })
    } else if (from) {
      this.#histories.set(to.toLowerCase(), this.#history(from))
      this.#histories.delete(from.toLowerCase())
      for (const { copies } of this.#histories.values())
        if (copies.some((each) => isSameName(each, from))) copies.push(to)
    } else {
      const [replaced] = namesIn(REPLACE, sql)
      if (replaced && !comments.includes(ALLOW) && this.#exists(replaced))
        this.#cascade(replaced, replaced, place, [replaced])
      this.#seeFilling(sql)
    }
  }

  finish(): void {
    for (const { loss } of this.#histories.values()) if (loss) refuse(loss)
  }

  #seeFilling(sql: string): void {
    const [created] = namesIn(CREATE, sql)
    const [updated] = namesIn(UPDATE, sql)
    const target = created ?? updated ?? namesIn(INSERT, sql)[0]
    if (!target || (created && this.#exists(created))) return
    const isQuery = /\b(?:select|from)\b/i.test(bareSql(sql))
    const reads = (table: string): boolean => namesTable(sql, 'from|join', table)
    const history = this.#history(target)
    if (
      history.loss &&
      history.copies.some(reads) &&
      Boolean(updated) === (history.loss.action !== 'CASCADE')
    )
      history.loss = undefined
    if (updated) return
    history.isEmpty = Boolean(created) && !/\bselect\b/i.test(sql)
    for (const table of isQuery ? tableNames(this.#database).filter(reads) : []) {
      const { loss, copies } = this.#history(table)
      // A copy that is made after the cascade has nothing in it.
      if (loss) refuse(loss)
      copies.push(target)
    }
  }

  #cascade(parent: string, table: string, place: Place, reached: string[]): void {
    if (this.#history(table).isEmpty) return
    for (const row of this.#database.prepare(REFERRERS).all(table)) {
      const [child, action] = [String(row.child), String(row.action)]
      const history = this.#history(child)
      if (history.isEmpty || reached.some((each) => isSameName(each, child))) continue
      if (history.loss?.action !== 'CASCADE') history.loss = { place, parent, child, action }
      if (action !== 'CASCADE') continue
      reached.push(child)
      this.#cascade(parent, child, place, reached)
    }
  }

  #exists(table: string): boolean {
    return tableNames(this.#database).some((name) => isSameName(name, table))
  }

  /** A table from an earlier migration may hold any rows. */
  #history(table: string): History {
    const history = this.#histories.get(table.toLowerCase()) ?? { isEmpty: false, copies: [] }
    this.#histories.set(table.toLowerCase(), history)
    return history
  }
}
