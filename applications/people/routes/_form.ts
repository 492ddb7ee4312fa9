import type { Web } from 'rotas'
import { wantsJson } from 'rotas/internal/people'
import { WINDOW_SECONDS } from './_throttle.ts'
import { words } from './_words.ts'

const STATUSES = {
  missing: 400,
  short: 400,
  long: 400,
  control: 400,
  wrong: 401,
  wrongCurrent: 403,
  throttled: 429,
}

export type Fault = keyof typeof STATUSES

/** The body's fields. Never the query's, as a URL ends up in logs. */
export async function fieldsOf(web: Web): Promise<Record<string, unknown>> {
  return Object(await web.body()) as Record<string, unknown>
}

export function textOf(field: unknown): string {
  return typeof field === 'string' ? field : ''
}

interface Page {
  title: string
  words: typeof words
  /** Kept apart, since the site's layouts see a page's data and may use these names themselves. */
  form: object
}

/** The data for one of these pages, which no cache may keep. */
export function page(web: Web, title: string, form: object): Page {
  web.headers.set('cache-control', 'private, no-store')
  return { title, words, form }
}

/** The page again with a message, or for a JSON client the message alone. */
export function refuse(web: Web, fault: Fault, data: Page): object {
  const [status, error] = [STATUSES[fault], words[fault]]
  if (fault === 'throttled') web.headers.set('retry-after', `${WINDOW_SECONDS}`)
  if (wantsJson(web.request)) return Response.json({ error }, { status })
  web.status = status
  return { ...data, form: { ...data.form, error } }
}
