import type { Probe } from './router-routes.ts'

/** Gives the number of the route that matches, or -1. */
export type Lookup = (method: string, path: string) => number

/** The timed loop. Each contender imports a copy, so that the engine does not tune it for one at the cost of the rest. */
export function lookUpAll(lookup: Lookup, probes: Probe[]): void {
  for (let i = 0; i < probes.length; i++) {
    const { method, path, route } = probes[i]
    if (lookup(method, path) !== route) throw new Error(`Wrong route for ${method} ${path}`)
  }
}
