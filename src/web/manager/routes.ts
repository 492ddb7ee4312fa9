import { html } from 'hono/html'
import { code, kept, keys, type Markup, note, table } from './markup.ts'
import type { ListedRoute, SiteOutline } from './outline.ts'

const PAGE_SIZE = 100

function pager(query: URLSearchParams, page: number, last: number): Markup {
  const link = (to: number, text: string): Markup | string => {
    const changed = new URLSearchParams(query)
    changed.set('page', String(to))
    return to < 1 || to > last || to === page ? '' : html`<a href="?${String(changed)}#routes">${text}</a>`
  }
  return html`<p class="pager">
    ${link(1, 'First')} ${link(page - 1, 'Previous')}
    <span>Page ${page} of ${last}</span> ${link(page + 1, 'Next')} ${link(last, 'Last')}
  </p>`
}

/** A page of a site's table. A row keeps its number when others are filtered out. */
export function routeList(rows: ListedRoute[], query: URLSearchParams): Markup {
  if (rows.length === 0) return note('This site has no routes.')
  const filter = query.get('filter') ?? ''
  const words = filter.toLowerCase().split(/\s+/)
  const found = [...rows.entries()].filter(([, row]) => {
    const text = Object.values(row).join(' ').toLowerCase()
    return words.every((word) => text.includes(word))
  })
  const last = Math.ceil(found.length / PAGE_SIZE)
  const page = Math.max(1, Math.min(last, Math.trunc(Number(query.get('page'))) || 1))
  const cells = found
    .slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)
    .map(([i, { methods, address, file, view, locks }]) => [
      i + 1,
      methods.join(' '),
      code(address),
      code(file, view),
      keys(locks),
    ])
  return html`<form action="#routes">
      ${kept(query, 'site', 'method', 'url')}
      <input
        type="search"
        name="filter"
        aria-label="Filter routes"
        value="${filter}"
        placeholder="Address, file or key"
      />
      <button class="plain">Filter</button>
    </form>
    ${filter && note(`${found.length} of ${rows.length} match.`)}
    ${cells.length > 0 ? table('routes', ['#', 'Methods', 'Address', 'Files', 'Locks'], cells) : ''}
    ${last > 1 ? pager(query, page, last) : ''}`
}

/** The declared addresses that act on whatever answers there. */
export function ruleList({ rules }: SiteOutline): Markup | string {
  const cells = rules.map(({ label, from, layouts, keys: locks }) => [
    code(label),
    code(from),
    layouts?.length === 0 ? 'No layout' : code(...(layouts ?? [])),
    keys(locks),
  ])
  if (cells.length === 0) return ''
  return html`<h3>Declared addresses</h3>
    ${table('stacked', ['Address', 'Written in', 'Layout', 'Locks'], cells)}`
}
