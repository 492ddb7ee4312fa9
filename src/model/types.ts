/** Each table's columns, and those that a new row must be given. `rotas build` fills this in. */
export interface Tables {}

/** Each table's functions from models/. `rotas build` fills this in. */
export interface Definitions {}

/** Finders and row methods. */
export type Methods = object

/** What `model()` returns. */
export interface Definition<Name extends string, Added> {
  name: Name
  methods: Added
}

type AddedTo<Name, Otherwise = unknown> = Name extends keyof Definitions ? Definitions[Name] : Otherwise

type Columns<Name> = Name extends keyof Tables
  ? Tables[Name] extends { columns: infer Known }
    ? Known
    : never
  : Record<string, unknown>

type ColumnName<Name> = keyof Columns<Name> & string

type NewValues<Name> = Name extends keyof Tables
  ? Tables[Name] extends { required: infer Needed extends ColumnName<Name> }
    ? Pick<Columns<Name>, Needed> & Partial<Columns<Name>>
    : never
  : Record<string, unknown>

/** The model of every table, as `web.models` holds them. */
export type Models = { readonly [Name in keyof Tables]: Model<Name> }

export interface FindOptions<Column extends string = string> {
  /** Columns, each with `asc` or `desc` if wanted: `'published_at desc, id'`. */
  order?: string
  /** The most rows to return. */
  count?: number
  offset?: number
  /** The columns to read. The others are left out of the rows. */
  fields?: readonly Column[]
  distinct?: boolean
}

interface RowMethods<Name> {
  /** Inserts a new row, or writes the columns that changed. The row then holds what the database does. */
  save(forceInsert?: boolean): Promise<this>
  delete(): Promise<void>
  toJSON(): Columns<Name>
}

/** A row of a table: its columns, `save`, `delete`, and the functions from models/. */
export type Row<Name extends string = string, Added = AddedTo<Name>> = Columns<Name> &
  RowMethods<Name> &
  Added

type FindArguments<Name> =
  | [options?: FindOptions<ColumnName<Name>>]
  | [condition: string, options?: FindOptions<ColumnName<Name>>]
  | [condition: string, args: readonly unknown[], options?: FindOptions<ColumnName<Name>>]

interface Finders<Name extends string, Added> {
  /** The row with this primary key, or `undefined`. */
  find(
    ...key: [string | number | bigint, ...(string | number | bigint)[]]
  ): Promise<Row<Name, Added> | undefined>
  /** The first row that meets a condition such as `'author = ? and year > ?'`, or `undefined`. */
  findFirst(...query: FindArguments<Name>): Promise<Row<Name, Added> | undefined>
  /** Every row that meets a condition such as `'author in ?'`. */
  findAll(...query: FindArguments<Name>): Promise<Row<Name, Added>[]>
  /** A row that is not in the database until it is saved. */
  new: (values?: NewValues<Name>) => Row<Name, Added>
}

type PascalCase<Text extends string> = Text extends `${infer First}_${infer Rest}`
  ? `${Capitalize<First>}${PascalCase<Rest>}`
  : Capitalize<Text>

type ByColumn<Name, Prefix extends string, Result> = Name extends keyof Tables
  ? {
      [Column in ColumnName<Name> as `${Prefix}${PascalCase<Column>}`]: (
        value: Columns<Name>[Column] | readonly Columns<Name>[Column][],
        options?: FindOptions<ColumnName<Name>>,
      ) => Promise<Result>
    } & Record<`${Prefix}${string}${'And' | 'Or'}${string}`, (...values: unknown[]) => Promise<Result>>
  : Record<`${Prefix}${string}`, (...values: unknown[]) => Promise<Result>>

/** A table's finders, those named after columns (`findAllByPostId`) and those from models/ included. */
export type Model<Name extends string = string, Added = AddedTo<Name>> = Finders<Name, Added> &
  ByColumn<Name, 'findBy', Row<Name, Added> | undefined> &
  ByColumn<Name, 'findAllBy', Row<Name, Added>[]> &
  Added

/** `this` in a function given to `model()`: the model or a row, whichever it is called on. */
export type MethodsThis<Name extends string, Added> = Model<Name, AddedTo<Name, Added>> &
  Row<Name, AddedTo<Name, Added>> &
  Added & { readonly models: Models }
