const SPECIAL = /["&'<>]/

function entity(code: number): string | undefined {
  switch (code) {
    case 34:
      return '&quot;'
    case 38:
      return '&amp;'
    case 39:
      return '&#39;'
    case 60:
      return '&lt;'
    case 62:
      return '&gt;'
  }
  return undefined
}

/** Escapes text for an element's content or a quoted attribute. */
export function escape(text: string): string {
  // Most text needs nothing, and a native search finds that out faster than the loop would.
  const first = text.search(SPECIAL)
  if (first < 0) return text
  let out = ''
  let copied = 0
  for (let i = first; i < text.length; i++) {
    const replacement = entity(text.charCodeAt(i))
    if (replacement === undefined) continue
    out += text.slice(copied, i) + replacement
    copied = i + 1
  }
  return out + text.slice(copied)
}
