import { encodeComponent } from '../../html/percent.ts'
import type { ReversibleMatcher } from '../matcher.ts'
import { prefixOf } from '../steps/prefix.ts'
import { openPlan, planned } from '../table/plan.ts'
import { type Scalar, valueOf } from '../template/expand.ts'
import { checkLink, encodeReserved } from '../uri.ts'
import { parsePattern, patternForms, patternSteps, type Token } from './compile.ts'
import { matchPath } from './match.ts'
import type { PatternParams } from './types.ts'

type PatternValues = Readonly<Record<string, Scalar | readonly Scalar[] | null | undefined>>

function buildPath(source: string, tokens: Token[], params: PatternValues): string {
  const splats = [params.splat ?? []].flat()
  let path = ''
  for (const token of tokens) {
    if (typeof token === 'string') {
      path += encodeReserved(token).replace(/[?#]/g, encodeComponent)
    } else if (token.name === '*') {
      path +=
        token.separator +
        String(splats.shift() ?? '')
          .split('/')
          .map(encodeComponent)
          .join('/')
    } else {
      const text = String(valueOf(params, token.name) ?? '')
      if (text !== '') path += token.separator + encodeComponent(text)
      else if (!token.optional) throw new TypeError(`${source} needs a value for ${token.name}`)
    }
  }
  return checkLink(path || '/', source)
}

/** A matcher for an Orbit pattern, such as `/:name.:ext`, `/files/*` or `/news/?:page?`. */
export function pattern<Source extends string>(
  source: Source,
): ReversibleMatcher<PatternParams<Source>, PatternValues> {
  const tokens = parsePattern(source)
  const steps = patternSteps(tokens)
  const match = (uri: string) => matchPath(steps, uri) as PatternParams<Source> | undefined
  const build = (params: PatternValues = {}): string => buildPath(source, tokens, params)

  return planned({ match, build }, () => {
    const forms = patternForms(tokens)
    return forms ? { forms, open: false, check: undefined } : openPlan(prefixOf(steps), match)
  })
}
