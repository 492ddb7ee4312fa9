import { runSteps } from '../steps/run.ts'
import type { Step } from '../steps/step.ts'
import { decode, pathOf } from '../uri.ts'

/** Matches the path of a URI against an Orbit pattern's or a glob's steps. The query takes no part. */
export function matchPath(steps: Step<string>[], uri: string): Record<string, string | string[]> | undefined {
  const captures = runSteps(steps, pathOf(uri))
  if (!captures) return undefined
  const params: Record<string, string | string[]> = {}
  const splat: string[] = []
  for (const [name, escaped] of captures) {
    if (name !== '*') params[name] = decode(escaped)
    else if (escaped !== '') splat.push(decode(escaped))
  }
  if (steps.some((step) => step.op === 'run' && step.slot === '*')) params.splat = splat
  return params
}
