import { html } from 'hono/html'
import { explain, type Explanation, linesOf } from './explain.ts'
import { code, kept, keys, type Markup, note } from './markup.ts'
import type { Outline, SiteOutline } from './outline.ts'
import { readQuestion } from './question.ts'

function verdictOf({ status, location, static: server }: Explanation): string {
  if (location) return `${status}: redirected`
  if (status === 204) return '204: Rotas lists the methods'
  if (status === 405) return '405: not with this method'
  if (status) return `${status}: ${status === 404 ? 'nothing answers' : 'the URL is too long'}`
  return server ? 'A static file answers' : 'A route answers'
}

function answer(outline: Outline, site: SiteOutline, method: string, target: string): Markup {
  const question = readQuestion(method, target, site.domain)
  if ('mistake' in question) return html`<p class="verdict bad">${question.mistake}</p>`
  const explanation = explain(outline, question.method, question.url)
  const { status, locks } = explanation
  const lines = linesOf(explanation).map(
    ([name, values]) =>
      html`<dt>${name}</dt>
        <dd>${name === 'locks' ? keys(values) : code(...values)}</dd>`,
  )
  const verdict = verdictOf(explanation) + (locks ? ', for a visitor with the keys' : '')
  return html`<p class="verdict ${status && status >= 400 ? 'bad' : 'good'}">${verdict}</p>
    <dl>${lines}</dl>`
}

/** The box in which to try a method and a URL. */
export function trialBox(outline: Outline, site: SiteOutline, query: URLSearchParams): Markup {
  const [method, target] = [query.get('method')?.trim() || 'GET', query.get('url')]
  const methods = new Set(['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS', ...site.table.methods])
  const options = [...methods.add(method)].map(
    (name) => html`<option ${name === method ? 'selected' : ''}>${name}</option>`,
  )
  return html`<form action="#try">
      ${kept(query, 'site', 'filter')}
      <select name="method" aria-label="Method">
        ${options}
      </select>
      <input
        name="url"
        aria-label="Path or URL"
        value="${target}"
        placeholder="${site.prefix}/post/1"
        required
        autocapitalize="off"
        spellcheck="false"
      />
      <button>Try</button>
    </form>
    ${target ? answer(outline, site, method, target) : note("A path of this site, or a whole URL of any. None of the app's code runs.")}`
}
