// Language tags, as files and settings spell them.
import { closest } from '../../web/languages/negotiate.ts'

const SHAPE = /^[a-z]{2,3}(?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|\d{3}))?$/i

const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' })

/** A language with an optional script and region, in its usual spelling: `pt_br` gives `pt-BR`. */
export function tagOf(written: string): string | undefined {
  if (!SHAPE.test(written)) return undefined
  const [tag] = Intl.getCanonicalLocales(written.replaceAll('_', '-'))
  return names.of(tag.split('-')[0]) ? tag : undefined
}

/** As `tagOf`, but only for a language that is widely written, since many extensions are also a rare one's code. */
export function commonTagOf(written: string): string | undefined {
  const tag = tagOf(written)
  const isCommon =
    tag && /^(?:..|fil)(?:-|$)/.test(tag) && Intl.DateTimeFormat.supportedLocalesOf(tag).length > 0
  return isCommon && tag.slice(0, 2) === written.slice(0, 2).toLowerCase() ? tag : undefined
}

/** A tag and those that it falls back to: `fr-CA`, then `fr`. */
function lineage(tag: string): string[] {
  const cut = tag.lastIndexOf('-')
  return cut < 0 ? [tag] : [tag, ...lineage(tag.slice(0, cut))]
}

/**
 * Which of the languages at hand serve one of a site's, best first: itself, its parents, and then another region's,
 * unless the site speaks that one too and so means it to differ.
 */
export function serving(tag: string, atHand: string[], spoken: string[]): string[] {
  const claimed = spoken.flatMap(lineage)
  const cousin = closest(
    atHand.filter((each) => !claimed.includes(each)),
    tag,
  )
  return [...lineage(tag).filter((each) => atHand.includes(each)), ...(cousin ? [cousin] : [])]
}
