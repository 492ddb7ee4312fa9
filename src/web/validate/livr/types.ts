// The types that LIVR rules give. The package's own inference takes the last rule's type, so it has
// `unknown` for `['email', 'required']`, and leaves out the `null` that an optional field lets through.

export type Rule = string | { readonly [name: string]: unknown } | readonly Rule[]
export type Rules = { readonly [field: string]: Rule }

type Camel<Name> = Name extends `${infer Head}_${infer Tail}` ? `${Head}${Capitalize<Camel<Tail>>}` : Name
type Spelt<Name> = Name | Camel<Name>

type TextRule =
  | 'string'
  | 'email'
  | 'url'
  | 'iso_date'
  | 'like'
  | `${'min' | 'max'}_length`
  | `length_${'equal' | 'between'}`
type NumberRule = `${'' | 'positive_'}${'integer' | 'decimal'}` | `${'min' | 'max'}_number` | 'number_between'

type Flat<List> = List extends readonly (infer Item)[] ? Flat<Item> : List
type NameOf<One> = One extends string ? One : keyof One
type Names<Field> = NameOf<Flat<Field>>

type Kinds<Args> = Args extends readonly [string, infer ByKind]
  ? { [Kind in keyof ByKind]: Checked<ByKind[Kind]> }[keyof ByKind]
  : unknown

/** What one rule makes of a value, or `unknown` if it does not settle the type. */
type Gives<Name, Args> =
  Name extends Spelt<TextRule>
    ? string
    : Name extends Spelt<NumberRule>
      ? number
      : Name extends Spelt<'eq' | 'one_of'>
        ? Flat<Args>
        : Name extends Spelt<'any_object'>
          ? Record<string, unknown>
          : Name extends Spelt<'nested_object'>
            ? Checked<Args>
            : Name extends Spelt<'variable_object'>
              ? Kinds<Args>
              : Name extends Spelt<'list_of'>
                ? Item<Args extends readonly [infer Only extends readonly unknown[]] ? Only : Args>[]
                : Name extends Spelt<'list_of_objects'>
                  ? Checked<Args>[]
                  : Name extends Spelt<'list_of_different_objects'>
                    ? Kinds<Args>[]
                    : Name extends 'or'
                      ? Args extends readonly (infer Choice)[]
                        ? Choice extends unknown
                          ? Value<Choice>
                          : never
                        : unknown
                      : unknown

type Narrow<Before, After> = unknown extends After ? Before : [Before] extends [After] ? Before : After

type Value<Field, Before = unknown> = Field extends readonly [infer First, ...infer Rest]
  ? Value<Rest, Value<First, Before>>
  : Field extends readonly unknown[]
    ? Before
    : Narrow<Before, Field extends string ? Gives<Field, undefined> : Gives<keyof Field, Field[keyof Field]>>

type IsPresent<Field> = [Names<Field> & Spelt<'required' | 'not_empty_list' | 'default'>] extends [never]
  ? false
  : true

type Item<Field> = IsPresent<Field> extends true ? Value<Field> : Value<Field> | null

type Merged<Both> = { [Name in keyof Both]: Both[Name] } & {}

/** What is left of input that has passed some rules. */
export type Checked<Given> = Merged<
  {
    -readonly [Name in keyof Given as IsPresent<Given[Name]> extends true ? Name : never]: Item<Given[Name]>
  } & {
    -readonly [Name in keyof Given as IsPresent<Given[Name]> extends true ? never : Name]?: Item<Given[Name]>
  }
>
