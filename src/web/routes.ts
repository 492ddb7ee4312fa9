import type { Manifest, Route } from './manifest.ts'

export const GROUP_SIZE = 32

/** Routes by number. They are emitted in groups, so that a cold isolate compiles only the group that it needs. */
export function inGroups(groups: (() => Route[])[]): Manifest['route'] {
  const made: Route[][] = []
  return (index) => {
    const group = Math.floor(index / GROUP_SIZE)
    return (made[group] ??= groups[group]())[index % GROUP_SIZE]
  }
}
