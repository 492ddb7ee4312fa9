import { html, raw } from 'hono/html'
import { siteAt } from './explain.ts'
import { code, keys, type Markup, note, section, table } from './markup.ts'
import type { ListedModel, Notice, Overview, SiteListing, SiteOutline } from './outline.ts'
import { routeList, ruleList } from './routes.ts'
import { STYLE } from './style.ts'
import { trialBox } from './trial.ts'

function siteCard(
  site: SiteOutline,
  { applications, rows }: SiteListing,
  isShown: boolean,
  here: URL,
): Markup {
  const { domain, domains, prefix, suffix, spelling } = site
  const local = `${domain && `${domain}.`}localhost${here.port && `:${here.port}`}${prefix}/`
  const facts = [
    `${rows.length} ${rows.length === 1 ? 'route' : 'routes'}`,
    domains.length > 1 && `also ${domains.slice(1).join(', ')}`,
    suffix && `suffix ${suffix}`,
    spelling && 'loose addresses',
  ]
  const mounts = applications.map(
    ({ id, prefix, folders, locks }) =>
      html`<li><b>${id}</b> at ${prefix || '/'} ${keys(locks)}${code(...folders)}</li>`,
  )
  return html`<article aria-current="${String(isShown)}">
    <h3><a href="?site=${encodeURIComponent(domain)}">${domain || 'Default site'}</a></h3>
    ${note(facts.filter(Boolean).join(' · '))}
    <a href="${here.protocol}//${local}">Open ${local}</a>
    ${
      mounts.length > 0
        ? html`<ul aria-label="Applications">
            ${mounts}
          </ul>`
        : ''
    }
  </article>`
}

function modelCard({ name, table: tableName, file, columns }: ListedModel): Markup {
  const cells = columns.map((column) => [code(column.name), column.type, column.notes.join(', ')])
  return html`<article>
    <h3>${name}</h3>
    ${note(`Table ${tableName}${file ? ` · ${file}` : ''}`)}
    ${table('columns', ['Column', 'Type', 'Notes'], cells)}
  </article>`
}

function warning({ place, message, excerpt }: Notice): Markup {
  return html`<div class="warning">
    ${code(place)}
    <p>${message}</p>
    ${excerpt ? html`<pre>${excerpt.trim()}</pre>` : ''}
  </div>`
}

function termGroup({ file, terms }: SiteListing['untranslated'][number]): Markup {
  const cells = terms.map(({ term, excerpt, place }) => [code(term), excerpt?.trim(), code(place)])
  return html`<details ${terms.length <= 50 ? 'open' : ''}>
    <summary>${terms.length} to add to <b>${file}</b></summary>
    ${table('stacked', ['Term', 'As written', 'Found in'], cells)}
  </details>`
}

/** The whole page. It shows the site that `?site=` names, or else the one whose host this is. */
export function managerPage({ name, outline, listings, warnings }: Overview, url: URL): Markup {
  const query = url.searchParams
  const site = siteAt(outline, query.get('site') ?? url.host)
  const { rows, models, untranslated } = listings[outline.sites.indexOf(site)]
  const cards = outline.sites.map((each, i) => siteCard(each, listings[i], each === site, url))
  const terms = untranslated.flatMap((group) => group.terms)
  const parts: [id: string, title: string, count: number | undefined, content: unknown][] = [
    ['sites', 'Sites', cards.length, html`<div class="cards">${cards}</div>`],
    ['try', 'Try a URL', undefined, trialBox(outline, site, query)],
    [
      'warnings',
      'Warnings',
      warnings.length,
      warnings.length > 0 ? warnings.map(warning) : note('The build has no warnings.'),
    ],
    [
      'routes',
      'Routes',
      rows.length,
      [note('In match order: the first that fits answers.'), routeList(rows, query), ruleList(site)],
    ],
    [
      'models',
      'Models',
      models.length,
      models.length > 0
        ? html`<div class="cards">${models.map(modelCard)}</div>`
        : note('There are no tables in migrations/.'),
    ],
    [
      'terms',
      'Untranslated',
      terms.length,
      terms.length > 0 ? untranslated.map(termGroup) : note('No term is missing.'),
    ],
  ]
  const links = parts.map(
    ([id, title, count]) => html`<a href="#${id}">${title} ${count ? html`<span>${count}</span>` : ''}</a>`,
  )
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${name} · Rotas Manager</title>
        <link rel="icon" href="data:," />
        ${raw(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <header>
          <h1>Rotas Manager <small>${name} · ${site.domain || 'default site'}</small></h1>
          <nav>${links}</nav>
        </header>
        <main>${parts.map(([id, title, , content]) => section(id, title, content))}</main>
      </body>
    </html>`
}
