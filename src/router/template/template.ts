import type { ReversibleMatcher } from '../matcher.ts'
import { prefixOf } from '../steps/prefix.ts'
import { openPlan, planned } from '../table/plan.ts'
import type { Check } from '../table/table.ts'
import { checkLink } from '../uri.ts'
import { compileTemplate } from './compile.ts'
import { expand, type Values } from './expand.ts'
import { templateForms } from './forms.ts'
import { matchQuery, matchTemplate } from './match.ts'
import { parseTemplate } from './parse.ts'
import type { Params } from './types.ts'

/** A matcher for an RFC 6570 URI template, such as `/post/{id}{?page}`. Throws if the template is invalid. */
export function template<Source extends string>(source: Source): ReversibleMatcher<Params<Source>, Values> {
  return templateMatcher(source, true)
}

/** As `template`, but unless `strictQuery` is set it ignores query keys that it does not name. */
export function templateMatcher<Source extends string>(
  source: Source,
  strictQuery: boolean,
): ReversibleMatcher<Params<Source>, Values> {
  const parts = parseTemplate(source)
  const compiled = compileTemplate(parts, { strictQuery })
  const match = (uri: string) => matchTemplate(compiled, uri) as Params<Source> | undefined
  const build = (params: Values = {}): string => {
    const uri = expand(parts, params)
    return /^\/(?!\/)/.test(source) ? checkLink(uri, source) : uri
  }

  return planned({ match, build }, () => {
    const { query } = compiled
    const forms = templateForms(parts)
    if (!forms || Array.isArray(query)) return openPlan(prefixOf(compiled.path), match)
    const check: Check = (uri, params) => matchQuery(query, uri, params)
    return { forms, open: false, check, checksQueryOnly: query.required.length === 0 }
  })
}
