// The small pieces that the Manager's sections share.
import { html } from 'hono/html'

export type Markup = ReturnType<typeof html>

export function section(id: string, title: string, content: unknown): Markup {
  return html`<section id="${id}">
    <h2>${title}</h2>
    ${content}
  </section>`
}

export function note(text: string): Markup {
  return html`<p class="note">${text}</p>`
}

export function keys(locks: string[] = []): Markup[] {
  return locks.map((key) => html`<span class="key">${key}</span> `)
}

export function code(...lines: (string | undefined)[]): Markup[] {
  return [...new Set(lines)].flatMap((line) => (line ? html`<code>${line}</code>` : []))
}

export function table(kind: string, heads: string[], rows: unknown[][]): Markup {
  const row = (cells: unknown[]): Markup =>
    html`<tr>
      ${cells.map((cell) => html`<td>${cell}</td>`)}
    </tr>`
  return html`<table class="${kind}">
    <thead>
      <tr>
        ${heads.map((head) => html`<th scope="col">${head}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(row)}
    </tbody>
  </table>`
}

/** Fields that keep a form on its site, and keep what the other form holds. */
export function kept(query: URLSearchParams, ...names: string[]): Markup[] {
  return names
    .filter((name) => query.has(name))
    .map((name) => html`<input type="hidden" name="${name}" value="${query.get(name)}" />`)
}
