// Gathers what the Manager shows.
import { basename } from 'node:path'
import type { ListedModel, Notice, Overview, SiteListing } from '../../web/manager/outline.ts'
import type { App } from '../app.ts'
import type { ModelFiles } from '../models/definitions.ts'
import type { Problem } from '../problem.ts'
import { outlineOf } from './outline.ts'
import { listRoutes } from './table.ts'
import { unwatched } from './watching.ts'

const MAX_EXCERPT = 200

function noticeOf({ file, line, column, message, excerpt }: Problem): Notice {
  // A whole vocabulary may be on one line.
  const isLong = excerpt !== undefined && excerpt.length > MAX_EXCERPT
  const shown = isLong ? `…${excerpt.slice(column - 1, column - 1 + MAX_EXCERPT)}…` : excerpt
  return { place: `${file}:${line}:${column}`, message, excerpt: shown }
}

function listModel({ name, meta, file }: ModelFiles): ListedModel {
  const columns = meta.columns.map((column) => {
    const notes = [
      meta.key.includes(column.name) && 'key',
      ...(meta.foreignKeys ?? []).map((key) => key.columns.includes(column.name) && `→ ${key.table}`),
      column.nullable && 'nullable',
      column.generated && 'generated',
      column.default !== undefined && `default ${column.default}`,
    ]
    return { name: column.name, type: column.type, notes: notes.filter((each) => typeof each === 'string') }
  })
  return { name, table: meta.name, file, columns }
}

/** A translator works through one file at a time, so terms are grouped by the file that lacks them. */
function groupTerms(problems: Problem[]): SiteListing['untranslated'] {
  return [...Map.groupBy(problems, ({ term }) => term!.file)]
    .sort(([a], [b]) => a.localeCompare(b, 'en'))
    .map(([file, group]) => ({
      file,
      terms: group.map((problem) => ({ ...noticeOf(problem), term: problem.term!.name })),
    }))
}

export function overviewOf(app: App): Overview {
  return {
    name: app.wrangler?.settings.name ?? basename(app.root),
    outline: outlineOf(app),
    listings: app.sites.map((site) => ({
      applications: site.tree.mounts.map(({ id, prefix, layers, locks }) => ({
        id,
        prefix,
        folders: layers,
        locks,
      })),
      rows: listRoutes(site),
      models: app.database.bySite.get(site.domain)!.map(listModel),
      untranslated: groupTerms(site.untranslated),
    })),
    warnings: [...app.warnings, ...unwatched(app)].map(noticeOf),
  }
}
