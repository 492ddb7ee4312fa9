import { type Matcher, PatternError } from './matcher.ts'
import { matchPath } from './pattern/match.ts'
import { prefixOf } from './steps/prefix.ts'
import type { Run, Step } from './steps/step.ts'
import { openPlan, planned } from './table/plan.ts'
import { canonicalLiteral } from './uri.ts'

const TOKEN = /\*+|\?|\[[!^]?\]?[^\]]*\]?|(?:\\.?|[^*?[\\])+/gsu
const ONE: Run<never> = { op: 'run', min: 1, max: 1, stops: '/', hidesDotFiles: true }

function setStep(source: string, token: string, index: number): Run<never> {
  const [, negation, members] = /^\[([!^]|(?![!^]))(.+)\]$/su.exec(token) ?? []
  if (members === undefined)
    throw new PatternError(source, index, 'this [ is never closed; end the set with ]')
  const ranges = [...members.matchAll(/(.)(?:-(.))?/gsu)].flatMap(([range, low, high = low]) => {
    const codes = [low.codePointAt(0)!, high.codePointAt(0)!]
    if (codes[0] > codes[1])
      throw new PatternError(source, index, `the range ${range} runs backwards; swap its ends`)
    return codes
  })
  return { ...ONE, ranges, negated: negation !== '' }
}

export function globSteps(source: string): Step<never>[] {
  return [...source.matchAll(TOKEN)].map(({ 0: token, index }): Step<never> => {
    if (token[0] === '*') return { op: 'run', min: 0, stops: '', hidesDotFiles: true }
    if (token === '?') return ONE
    if (token[0] === '[') return setStep(source, token, index)
    return {
      op: 'literal',
      text: canonicalLiteral(token.replace(/\\(.)/gsu, '$1')),
    }
  })
}

/**
 * A matcher for a shell glob: `*` (which crosses slashes), `?`, `[a-c]` and `[!a]`. No wildcard matches
 * the dot that starts a segment. It captures nothing.
 */
export function glob(source: string): Matcher<Record<never, never>> {
  const steps = globSteps(source)
  const match = (uri: string) => matchPath(steps, uri)
  return planned({ match }, () => openPlan(prefixOf(steps), match))
}
