/** The names of the app's terms. `rotas build` fills this in. */
export interface Terms {}

/** A function has these, and they are terms all the same. */
type Inherited = 'name' | 'length' | 'apply' | 'call' | 'bind' | 'constructor'

type Words = keyof Terms extends never
  ? Readonly<Record<string, string> & Record<Inherited, string>>
  : { readonly [Name in keyof Terms]: string }

/** `l.word` is a term's text. Call it for a plural, for placeholders, or with a name that is computed. */
export type Translate = Words & {
  (name: keyof Terms | (string & {}), count?: number | bigint, values?: object): string
  (name: keyof Terms | (string & {}), values: object): string
}
