import type { Relation } from '../include.ts'
import type { Sql } from '../sql/bindings.ts'
import type { AddedTo, Behaviour, ColumnName, Columns, Fact, RelationsIn, Row, Tables } from './tables.ts'

type Trimmed<Text> = Text extends ` ${infer Rest}` ? Trimmed<Rest> : Text

type FirstWord<Text> = Text extends `"${infer Quoted}"${string}`
  ? Quoted
  : Text extends `${infer Word} ${string}`
    ? Word
    : Text

type Ordered<Text> = Text extends `${infer First},${infer Rest}`
  ? Ordered<First> | Ordered<Rest>
  : FirstWord<Trimmed<Text>>

type Strangers<Word, Name> = Word extends string
  ? Record<never, never> extends Record<Word, 0>
    ? never
    : Lowercase<Word> extends Lowercase<ColumnName<Name>>
      ? never
      : Word
  : never

/** A literal order is checked here. Any other string is checked when the query runs. */
type CheckedOrder<Order, Name> = [Strangers<Ordered<Order>, Name>] extends [never]
  ? Order
  : `${Name & string} has no column ${Strangers<Ordered<Order>, Name>}`

type Target<Kind> = Kind extends Relation<infer Name> ? Name : never

/** Relations, and theirs in turn. Past the second step a path is checked when the query runs. */
type Path<Added, Relations = RelationsIn<Added>> = {
  [Key in keyof Relations & string]:
    | Key
    | (Target<Relations[Key]> extends keyof Tables
        ? `${Key}.${keyof RelationsIn<AddedTo<Target<Relations[Key]>>> & string}${'' | `.${string}`}`
        : `${Key}.${string}`)
}[keyof Relations & string]

type Head<Paths> = Paths extends `${infer First}.${string}` ? First : Paths

type Below<Paths, Key extends string> = Paths extends `${Key}.${infer Rest}` ? Rest : never

type Related<Kind, Paths> =
  Kind extends Relation<infer Name, infer Many>
    ? Many extends true
      ? (Row<Name> & Included<AddedTo<Name>, Paths>)[]
      : (Row<Name> & Included<AddedTo<Name>, Paths>) | null
    : unknown

type Included<Added, Paths> = [Paths] extends [never]
  ? unknown
  : {
      [Key in Head<Paths> & string]: Key extends keyof Added
        ? Related<Added[Key], Below<Paths, Key>>
        : unknown
    }

interface Inject<Parent extends string, Field extends string, By> {
  model: { readonly name: Parent }
  fields: readonly Field[]
  /** The column that holds the parent's key. By default: the foreign key, or `<parent>_id`. */
  by?: By
}

type Prefix<Parent, By> = [By] extends [string] ? (By extends `${infer Stem}_id` ? Stem : By) : Parent

type Injected<Parent extends string, Field extends string, By> = [Parent] extends [never]
  ? unknown
  : { [Key in Field as `${Prefix<Parent, By> & string}_${Key}`]: Columns<Parent>[Key & ColumnName<Parent>] }

interface PageOptions {
  /** How many rows a page has. */
  count: number
  /** The `next` of the page before. */
  after?: string | null
}

interface Range {
  /** The most rows to return. */
  count?: number
  /** How many rows to pass over first. */
  offset?: number
  /** Leaves out a row that is the same as another. */
  distinct?: boolean
}

/** What `findPage` gives. */
interface Page<Item> {
  rows: Item[]
  /** For the `after` of the next page. On the last page it is `undefined`. */
  next: string | undefined
}

type Shaped<Shape, Item> = Shape extends 'all' ? Item[] : Shape extends 'page' ? Page<Item> : Item | undefined

/** A function that takes `Lead`, then options, and finds rows with the columns and relations that those ask for. */
export type Finder<Name extends string, Added, Lead extends unknown[], Shape> = <
  Field extends ColumnName<Name> = ColumnName<Name>,
  Order extends string = string,
  Paths extends Path<Added> = never,
  Parent extends string = never,
  ParentField extends ColumnName<Parent> = never,
  const By extends ColumnName<Name> | readonly ColumnName<Name>[] | undefined = undefined,
>(
  ...query: [
    ...Lead,
    options?: (Shape extends 'page' ? PageOptions : Range) & {
      /** Columns, each with `asc` or `desc` if wanted: `'published_at desc, id'`. */
      order?: CheckedOrder<Order, Name>
      /** The columns to read. The others are left out of the rows. */
      fields?: readonly Field[]
      /** Relations to load with the rows: `['author', 'comments.author']`. */
      include?: readonly Paths[]
      /** Columns of a parent to read as `<parent>_<column>`. Rows that have no parent are left out. */
      inject?: Inject<Parent, ParentField, By> | readonly Inject<string, string, string | readonly string[]>[]
    },
  ]
) => Promise<
  Shaped<
    Shape,
    NoInfer<
      (ColumnName<Name> extends Field
        ? Row<Name, Added>
        : Pick<Columns<Name>, Field> & Behaviour<Name, Added>) &
        Included<Added, Paths> &
        Injected<Parent, ParentField, By>
    >
  >
>

/** A condition such as `'author = ? and year > ?'` with its values, or one in raw SQL. */
export type Condition = [condition: string | Sql] | [condition: string, args: readonly unknown[]]

type PascalCase<Text extends string> = Text extends `${infer First}${'_'}${infer Rest}`
  ? `${PascalCase<First>}${PascalCase<Rest>}`
  : Text extends `${infer First} ${infer Rest}`
    ? `${PascalCase<First>}${PascalCase<Rest>}`
    : Text extends `${infer First}-${infer Rest}`
      ? `${Capitalize<First>}${PascalCase<Rest>}`
      : Capitalize<Text>

type Operand<Name, Column> = Columns<Name>[Column & ColumnName<Name>] | null

type Operands<Name, List> = {
  [Index in keyof List]: Operand<Name, List[Index]> | readonly Operand<Name, List[Index]>[]
}

type Pairs<First, Second = First> = First extends string
  ? Second extends string
    ? [name: `${PascalCase<First>}${'And' | 'Or'}${PascalCase<Second>}`, columns: [First, Second]]
    : never
  : never

/** Each column, each pair of them, and the longer finders that the build saw in the app's code. */
type Spellings<Name> =
  | { [Column in ColumnName<Name>]: [name: PascalCase<Column>, columns: [Column]] }[ColumnName<Name>]
  | Pairs<Fact<Name, 'wide', never> extends true ? never : ColumnName<Name>>
  | Fact<Name, 'finders', never>

export type ByColumns<Name extends string, Added, Start extends string, Shape> = Name extends keyof Tables
  ? {
      [Each in Extract<Spellings<Name>, [string, unknown[]]> as `${Start}${Each[0]}`]: Finder<
        Name,
        Added,
        Extract<Operands<Name, Each[1]>, unknown[]>,
        Shape
      >
    }
  : Record<`${Start}${string}`, (...values: unknown[]) => Promise<Shaped<Shape, Row<Name, Added>>>>
