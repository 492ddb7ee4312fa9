import type { Web } from 'rotas'
import { wantsJson } from 'rotas/internal/people'
import { WINDOW_SECONDS } from './_throttle.ts'

/** The status and the term for each. */
const FAULTS = {
  missing: [400, 'signInMissing'],
  short: [400, 'passwordTooShort'],
  long: [400, 'passwordTooLong'],
  control: [400, 'passwordHasControl'],
  wrong: [401, 'signInWrong'],
  wrongCurrent: [403, 'currentPasswordWrong'],
  throttled: [429, 'tooManyAttempts'],
} as const

export type Fault = keyof typeof FAULTS

/** The body's fields. Never the query's, as a URL ends up in logs. */
export async function fieldsOf(web: Web): Promise<Record<string, unknown>> {
  return Object(await web.body()) as Record<string, unknown>
}

export function textOf(field: unknown): string {
  return typeof field === 'string' ? field : ''
}

interface Page {
  title: string
  /** Kept apart, since the site's layouts see a page's data and may use these names themselves. */
  form: object
}

/** The data for one of these pages, which no cache may keep. */
export function page(web: Web, title: string, form: object): Page {
  web.headers.set('cache-control', 'private, no-store')
  return { title, form }
}

/** The page again with a message, or for a JSON client the message alone. */
export function refuse(web: Web, fault: Fault, data: Page): object {
  const [status, term] = FAULTS[fault]
  const error = web.l(term)
  if (fault === 'throttled') web.headers.set('retry-after', `${WINDOW_SECONDS}`)
  if (wantsJson(web.request)) return Response.json({ error }, { status })
  web.status = status
  return { ...data, form: { ...data.form, error } }
}
