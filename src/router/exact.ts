import type { Matcher } from './matcher.ts'
import { planned } from './table/plan.ts'
import { canonicalUri, pathOf } from './uri.ts'

/** A matcher for one URI and no other, query included. No character is special. It captures nothing. */
export function exact(text: string): Matcher<Record<never, never>> {
  const wanted = canonicalUri(text)
  const match = (uri: string) => (canonicalUri(uri) === wanted ? {} : undefined)
  return planned({ match }, () => ({ forms: [[pathOf(wanted)]], open: false, check: match }))
}
