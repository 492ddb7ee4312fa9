// The shape of what the build emits for a site's languages.

/** A term's texts by plural category, or by an exact count such as `=0`. */
export type Forms = { other: string; isOrdinal?: true } & Partial<
  Record<Intl.LDMLPluralRule | `=${number}`, string>
>

export type Term = string | Forms

/** The terms of one folder, by language. Each is JSON until it is first needed, and is then replaced. */
export type Vocabulary = Record<string, string | Map<string, Term>>

export interface Languages {
  /** The default is first. */
  tags: string[]
  /** The language for each country that does not get the default. */
  countries?: Record<string, string>
  site?: Vocabulary
  /** By id. */
  applications: Record<string, Vocabulary>
  /** By a page's path below routes/, after its application's id: its own and its folders', nearest first. */
  pages: Record<string, Vocabulary[]>
  ordinals: Record<string, Forms>
  /** In development: whether a term that is missing in every language, or only in the request's, is flagged. */
  flags?: 'unknown' | 'untranslated'
}

/** In a term's text: a doubled brace, a placeholder with its name, or a brace that is neither. */
export const BRACES = /\{\{|\}\}|\{([\p{L}_][\p{L}\p{M}\p{N}_]*)\}|[{}]/gu
