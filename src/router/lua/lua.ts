import type { Matcher } from '../matcher.ts'
import { openPlan, planned } from '../table/plan.ts'
import { type LuaCapture, matchLua, matchLuaUri } from './match.ts'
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
