// Language tags, as files and settings spell them.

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
  const isCommon = tag && /^(?:..|fil)(?:-|$)/.test(tag) && Intl.DateTimeFormat.supportedLocalesOf(tag).length > 0
  return isCommon && tag.slice(0, 2) === written.slice(0, 2).toLowerCase() ? tag : undefined
}
