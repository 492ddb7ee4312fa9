import type { Matcher } from './matcher.ts'
import { canonicalUri, decode } from './uri.ts'

/** A regular expression's groups, decoded, or the matched text where it has none. Named groups are properties. */
export type RegExpCapture = (string | undefined)[] & { groups?: Record<string, string | undefined> }

/** Wraps a regular expression, which sees the URI with its path in the canonical spelling. */
export function regexp(expression: RegExp): Matcher<RegExpCapture> {
  // The g and y flags would make one match depend on the last.
  const stateless = new RegExp(expression.source, expression.flags.replace(/[gy]/g, ''))
  const decoded = (text: string | undefined): string | undefined => text && decode(text)
  return {
    match(uri) {
      const found = stateless.exec(canonicalUri(uri))
      if (!found) return undefined
      const capture: RegExpCapture = found.slice(found.length > 1 ? 1 : 0).map(decoded)
      if (found.groups) {
        capture.groups = Object.fromEntries(
          Object.entries(found.groups).map(([name, text]) => [name, decoded(text)]),
        )
      }
      return capture
    },
  }
}
