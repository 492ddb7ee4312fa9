import { micromark } from 'micromark'

// micromark escapes raw HTML, and empties a link whose scheme could run a script.

export function markdown(text: string): string {
  return micromark(text)
}

/** For what visitors write: no images, which could track readers, and no credit for links. */
export function commentMarkdown(text: string): string {
  const html = micromark(text, { extensions: [{ disable: { null: ['labelStartImage'] } }] })
  return html.replaceAll('<a href=', '<a rel="nofollow ugc" href=')
}
