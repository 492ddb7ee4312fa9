import type { Relation } from '../include.ts'
import type { Sql } from '../sql/bindings.ts'
import type { Increment } from '../sql/write.ts'

/** Each model's columns, key and so on. `rotas build` fills this in. */
export interface Tables {}

/** Each model's functions and relations from models/. `rotas build` fills this in. */
export interface Definitions {}

/** The files under models/ whose names differ from their models'. `rotas build` fills this in. */
export interface Aliases {}

export type ModelName = (keyof Tables & string) | (string & Record<never, never>)

export type AddedTo<Name, Otherwise = unknown> = Name extends keyof Definitions
  ? Definitions[Name]
  : Otherwise

/** One of the things that the build knows of a table, or `Otherwise` where there was no build. */
export type Fact<Name, Which extends string, Otherwise> = Name extends keyof Tables
  ? Tables[Name] extends Record<Which, infer Known>
    ? Known
    : never
  : Otherwise

export type Columns<Name> = Fact<Name, 'columns', Record<string, unknown>>

export type ColumnName<Name> = keyof Columns<Name> & string

type NumberColumn<Name> = Name extends keyof Tables
  ? {
      [Column in ColumnName<Name>]: NonNullable<Columns<Name>[Column]> extends number | bigint
        ? Column
        : never
    }[ColumnName<Name>]
  : string

export type FunctionsIn<Added> = {
  [Key in keyof Added as Added[Key] extends Relation ? never : Key]: Added[Key]
}

export type RelationsIn<Added> = {
  [Key in keyof Added as Added[Key] extends Relation ? Key : never]: Added[Key]
}

declare const ofModel: unique symbol

/** Any row of a model. The property is not there at run time. */
export interface RowOf<Name> {
  readonly [ofModel]: Name
}

/** A column that refers to another table also takes a row of that table. */
type Value<Name, Column extends keyof Columns<Name>> =
  | Columns<Name>[Column]
  | Sql
  | (Column extends keyof Fact<Name, 'parents', unknown>
      ? RowOf<Fact<Name, 'parents', unknown>[Column]>
      : never)

type Writable<Name> = Exclude<ColumnName<Name>, Fact<Name, 'generated', never>>

type Needed<Name> = Fact<Name, 'required', never> & ColumnName<Name>

export type NewValues<Name> = { [Column in Writable<Name>]?: Value<Name, Column> } & {
  [Column in Needed<Name>]: Value<Name, Column>
}

export type Changes<Name> = {
  [Column in Writable<Name>]?: Value<Name, Column> | (Column extends NumberColumn<Name> ? Increment : never)
}

export type UpsertValues<Name> = Changes<Name> & Required<Pick<Changes<Name>, Needed<Name> & Writable<Name>>>

interface RowMethods<Name> {
  /** Inserts a new row, or writes the columns that changed. The row then holds what the database does. */
  save(forceInsert?: boolean): Promise<this>
  /** Adds to a column in the database, so that no concurrent change is lost. */
  increment(column: NumberColumn<Name>, by?: number | bigint): Promise<this>
  /** Deletes the row from the database. */
  delete(): Promise<void>
  /** Its columns, and whatever `include` and `inject` added. */
  toJSON(): Columns<Name>
}

/** The names of the columns that are known, any of which hides a method of the same name. */
export type Hiding<Name> = Name extends keyof Tables ? ColumnName<Name> : never

/** All of a row but its columns. */
export type Behaviour<Name, Added> = RowOf<Name> &
  ([Hiding<Name> & keyof RowMethods<Name>] extends [never]
    ? RowMethods<Name>
    : Omit<RowMethods<Name>, Hiding<Name>>) &
  FunctionsIn<Added>

/** A row of a table: its columns, `save`, `delete`, and the functions from models/. */
export type Row<Name extends string = string, Added = AddedTo<Name>> = Columns<Name> & Behaviour<Name, Added>
