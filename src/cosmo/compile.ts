import { builtins } from './builtins.ts'
import { evaluate } from './evaluate.ts'
import { parse } from './parse.ts'
import { printHtml, printText } from './print.ts'
import { enter } from './scope.ts'
import { isTable } from './values.ts'

export interface FillOptions {
  /** `false` gives plain text, with nothing escaped. */
  escape?: boolean
  /** What errors call the template. */
  name?: string
}

/** A compiled template. Data that is not a list or a record is `$it`. */
export type Template = (data?: unknown, options?: Pick<FillOptions, 'escape'>) => string

/** Parses a template once, to be filled many times. Throws a `TemplateError` if it is malformed. */
export function compile(source: string, options: FillOptions = {}): Template {
  const file = options.name ?? 'template'
  const nodes = parse(source, file)
  return (data, overrides) => {
    const print = (overrides?.escape ?? options.escape) === false ? printText : printHtml
    const scope = enter(enter(undefined, builtins), isTable(data) ? data : { it: data })
    return evaluate(nodes, scope, { source, file, print })
  }
}

/** Fills a template with data. Values are HTML-escaped unless they are `Html`. */
export function fill(source: string, data?: unknown, options?: FillOptions): string {
  return compile(source, options)(data)
}
