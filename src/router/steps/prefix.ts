import { type Form, MAX_SEGMENTS, slashesIn } from '../table/form.ts'
import type { Step } from './step.ts'

/** The text and whole segments that every match starts with, by which the trie rules most URIs out. */
export function prefixOf(steps: Step<unknown>[]): Form {
  const form: Form = []
  for (const [i, step] of steps.entries()) {
    const [before, after] = [steps[i - 1], steps[i + 1]]
    const isSegment =
      step.op === 'run' &&
      step.min === 1 &&
      step.stops.includes('/') &&
      slashesIn(form) < MAX_SEGMENTS &&
      before?.op === 'literal' &&
      before.text.endsWith('/') &&
      after?.op === 'literal' &&
      after.text.startsWith('/')
    if (step.op === 'literal') form.push(step.text)
    else if (isSegment) form.push({ kind: 'text', name: 'segment' })
    else break
  }
  return form
}
