import type { everyRow } from '../arguments.ts'
import type { ColumnType } from '../schema.ts'
import type { Sql } from '../sql/bindings.ts'
import type { ByColumns, Condition, Finder } from './finders.ts'
import type {
  AddedTo,
  Aliases,
  Changes,
  ColumnName,
  Columns,
  Fact,
  FunctionsIn,
  Hiding,
  NewValues,
  Row,
  RowOf,
  Tables,
  UpsertValues,
} from './tables.ts'

/** Finders, row methods and relations. */
export type Methods = object

/** What `model()` returns. */
export interface Definition<Name extends string, Added> {
  name: Name
  methods: Added
}

/** What a model knows of its table. */
export interface Meta {
  columns: { name: string; type: ColumnType; nullable: boolean }[]
  /** The primary key's columns. */
  key: string[]
}

/** The rows to change: those that meet a condition, or `everyRow`. */
export type Target = Condition | [all: typeof everyRow]

export interface UpsertOptions<Name> {
  /** The columns of a unique index, by which to find the row. By default: the primary key. */
  on?: ColumnName<Name> | readonly ColumnName<Name>[]
}

/** Text is let through for a number, as it is what a URL holds. */
type KeyValue<Value> = Value | null | (Value extends number | bigint ? string | number | bigint : never)

type KeyValues<Name, Key> = { [Index in keyof Key]: KeyValue<Columns<Name>[Key[Index] & ColumnName<Name>]> }

type Key<Name> = Name extends keyof Tables
  ? Extract<KeyValues<Name, Fact<Name, 'key', never>>, [unknown, ...unknown[]]>
  : [key: unknown] | [first: unknown, second: string | number | bigint | Date, ...rest: unknown[]]

interface ModelMethods<Name extends string, Added> {
  /** The table's name without the prefix. */
  readonly name: Name
  /** The table's name in the database. */
  readonly tableName: string
  /** The table's columns and key. A model from `mapper()` has them once it has been used or described. */
  readonly meta: Name extends keyof Tables ? Meta : Meta | undefined
  /** Reads the table, if that is still to do, and gives `meta`. */
  describe(): Promise<Meta>

  /** The row with this primary key, or `undefined`. */
  find: Finder<Name, Added, Key<Name>, 'first'>
  /** The first row that meets a condition such as `'author = ? and year > ?'`, or `undefined`. */
  findFirst: Finder<Name, Added, [] | Condition, 'first'>
  /** Every row that meets a condition such as `'author in ?'`. */
  findAll: Finder<Name, Added, [] | Condition, 'all'>
  /** `count` rows, starting `after` the page before, and the cursor for the next page. */
  findPage: Finder<Name, Added, [] | Condition, 'page'>
  /** How many rows meet a condition. */
  count(...condition: [] | Condition): Promise<number>
  /** Runs one statement of raw SQL, and gives what it returns as plain objects. */
  query<Item = Record<string, unknown>>(statement: Sql): Promise<Item[]>

  /** A row that is not in the database until it is saved. */
  new: (values?: NewValues<Name>) => Row<Name, Added>
  /** Inserts any number of rows, all or none, in one round trip. Gives how many. */
  insertAll(rows: Iterable<NewValues<Name>>): Promise<number>
  /** Inserts a row, or updates the one that has the same key. */
  upsert(values: UpsertValues<Name>, options?: UpsertOptions<Name>): Promise<Row<Name, Added>>
  /** Sets columns in the rows that meet a condition. Gives how many there were. */
  updateAll(values: Changes<Name>, ...target: Target): Promise<number>
  /** Deletes the rows that meet a condition. Gives how many there were. */
  deleteAll(...target: Target): Promise<number>
}

interface RowWriters<Name> {
  /** The same as `row.save()`, for a table with a column called `save`. */
  save<Item extends RowOf<Name>>(row: Item, forceInsert?: boolean): Promise<Item>
  /** The same as `row.delete()`, for a table with a column called `delete`. */
  delete(row: RowOf<Name>): Promise<void>
}

type Dynamic<Name extends string, Added> = ByColumns<Name, Added, 'findBy', 'first'> &
  ByColumns<Name, Added, 'findAllBy', 'all'>

/** A table's finders, those named after columns (`findAllByPostId`) and those from models/ included. */
export type Model<Name extends string = string, Added = AddedTo<Name>> = FunctionsIn<Added> &
  ModelMethods<Name, Added> &
  RowWriters<Name> &
  Dynamic<Name, Added>

/** The model of every table, as `web.models` holds them. */
export type Models = { readonly [Name in keyof Tables]: Model<Name> } & {
  readonly [Alias in keyof Aliases]: Model<Aliases[Alias]>
}

/** With no build, any of these may be a column. */
type Unsure<Name> = Name extends keyof Tables ? never : 'name' | 'meta'

/** `this` in a function given to `model()`: the model or a row, whichever it is called on. */
export type MethodsThis<Name extends string, Added> = Row<Name, AddedTo<Name, Added>> &
  Omit<ModelMethods<Name, AddedTo<Name, Added>>, Hiding<Name> | Unsure<Name>> &
  Dynamic<Name, AddedTo<Name, Added>> & { readonly models: Models }
