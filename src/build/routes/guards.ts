import { parseLua } from '../../router/lua/parse.ts'
import { find } from '../../router/table/find.ts'
import { canonicalPath } from '../../router/uri.ts'
import { fold } from '../../web/bundles/fold.ts'
import { isLocked, patternTest, textTest } from '../../web/bundles/rules.ts'
import { assetUrl } from '../../web/files.ts'
import type { Site } from '../site.ts'
import type { DeclaredAddress } from './declared.ts'
import { folderLocks } from './locks.ts'
import { inherited } from './special.ts'
import { liveTable } from './table.ts'

/** The name of the function in `rotas/internal` that makes a rule's test, and its arguments. */
export function testOf({
  selector,
  text,
}: DeclaredAddress):
  | ['textTest', Parameters<typeof textTest>]
  | ['patternTest', Parameters<typeof patternTest>] {
  if (selector !== 'pattern') return ['textTest', [selector, text]]
  // A letter after % names a class, and keeps its case.
  const folded = text.replace(/%.|[^%]+/gs, (part) => (part[0] === '%' ? part : fold(part)))
  const whole = (source: string): ReturnType<typeof parseLua> => ({
    ...parseLua(source),
    atStart: true,
    atEnd: true,
  })
  return ['patternTest', [whole(text), whole(folded)]]
}

/** Gives the function that says which declared addresses lock a URI. */
export function lockingRules({ rules, config }: Site): (uri: string) => DeclaredAddress[] {
  const tests = rules
    .filter(({ locks }) => locks.length > 0)
    .map((rule) => {
      const [name, args] = testOf(rule)
      return { rule, test: name === 'textTest' ? textTest(...args) : patternTest(...args) }
    })
  return (uri) =>
    tests
      .filter(({ test }) => isLocked(test, canonicalPath(uri.split('?')[0]), config.suffix ?? ''))
      .map(({ rule }) => rule)
}

/** Gives the function that says what, if anything, is meant to stand before the static file at a path. */
export function guardsOf(site: Site): (path: string) => string | undefined {
  const table = liveTable(site.folderTable)
  const rulesAt = lockingRules(site)
  return (path) => {
    const folder = site.folders[find(table, '', assetUrl(path))?.route ?? 0]
    const [lock] = [...folderLocks(folder), ...rulesAt(assetUrl(path)).flatMap(({ locks }) => locks)]
    if (lock) return `its address has the lock ${lock}`
    // The middleware at the top of a bundle wraps all of it, and is no sign that a file is secret.
    const guard = inherited(folder, '_middleware').find(
      ({ folder: { parent, mount } }) => parent && parent.mount === mount,
    )
    return guard && `${guard.file} is there to see such requests`
  }
}
