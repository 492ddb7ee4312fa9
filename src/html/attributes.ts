/** What the text of an attribute or an element is read as. `document` is the HTML inside `srcdoc`. */
export type Language = 'plain' | 'url' | 'urls' | 'script' | 'style' | 'document'

const URL_NAME =
  /^(?:(?:\w+:)?href|src|(?:form)?action|background|cite|codebase|data|longdesc|manifest|poster|xml:base|(?:data-)?hx-(?:get|post|put|patch|delete)|data-(?:.*-)?(?:href|src|ur[il]))$/

/** Event handlers, and the attributes that htmx, Alpine and Vue run as code. */
const SCRIPT_NAME =
  /^(?:on[a-z]{3}|[@:]|(?:data-)?hx-(?:on|vals|headers)|[xv]-(?:on|bind|data|init|effect|show|if|else-if|for|text|html|model|memo|id|intersect|resize|trap|anchor)\b)/

/** The language of an attribute's value. Both names are in lower case. */
export function languageOf(element: string, attribute: string): Language {
  if (URL_NAME.test(attribute)) return 'url'
  if (SCRIPT_NAME.test(attribute)) return 'script'
  if (attribute === 'style') return 'style'
  if (attribute === 'srcdoc') return 'document'
  // SVG can animate a link's href to any of these.
  const animates = (element === 'animate' || element === 'set') && /^(?:from|to|by|values)$/.test(attribute)
  return animates || /^(?:(?:image)?srcset|ping)$/.test(attribute) ? 'urls' : 'plain'
}
