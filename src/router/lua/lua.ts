import type { Matcher } from '../matcher.ts'
import { openPlan, planned } from '../table/plan.ts'
import { type LuaCapture, matchLua, matchLuaPath, matchLuaUri } from './match.ts'
import { luaPrefix, parseLua } from './parse.ts'

/**
 * A matcher for a Lua pattern. `match` is Lua's `string.match`: not anchored, and with no decoding.
 * Registered as a route, it sees the decoded path, and its captures are decoded.
 */
export function lua(source: string): Matcher<LuaCapture> {
  const pattern = parseLua(source)
  return planned({ match: (subject: string) => matchLua(pattern, subject) }, () =>
    openPlan([luaPrefix(pattern)], (uri) => matchLuaUri(pattern, uri)),
  )
}

/** A matcher for a Lua pattern that must match the whole path, whatever the query, as in Orbit. */
export function luaPath(source: string): Matcher<LuaCapture> {
  const pattern = { ...parseLua(source), atStart: true, atEnd: true }
  const match = (uri: string): LuaCapture | undefined => matchLuaPath(pattern, uri)
  return planned({ match }, () => openPlan([luaPrefix(pattern)], match))
}
