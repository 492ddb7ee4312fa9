import { DEFAULT_LIMITS } from '../../web/limits.ts'
import type { Route } from '../../web/manifest.ts'
import { literalExport, type Shape } from '../literal.ts'
import type { Module } from '../module.ts'

/** Which requests a route accepts, as its file or a `_middleware.ts` above it declares. */
export type Policy = Pick<Route, 'limits' | 'crossSite'>

export const POLICY_EXPORTS = ['limits', 'crossSite']

export const LIMITS: Shape = {
  keys: Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, 'count'])),
}

/** What modules declare between them. The later one wins. */
export function policyOf(modules: Module[]): Policy {
  const policy: Policy = {}
  for (const { exports } of modules) {
    const limits = literalExport(exports, 'limits', LIMITS) as Policy['limits']
    if (limits) policy.limits = { ...policy.limits, ...limits }
    policy.crossSite =
      (literalExport(exports, 'crossSite', 'boolean') as boolean | undefined) ?? policy.crossSite
  }
  return policy
}
