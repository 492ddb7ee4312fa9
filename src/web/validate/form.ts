import type { Web } from '../web.ts'
import { check, sentBody } from './check.ts'
import { byField } from './issues.ts'
import { needSchema, type Schema } from './standard.ts'
import { partsOf } from './text.ts'

/** A form that was sent: its data if it is valid, and all that a view needs to show it again. */
export type Form<Data> = ({ ok: true; data: Data } | { ok: false; data?: undefined }) & {
  /** What was typed, by the control's name. A repeated name holds a list. Uploads are left out. */
  values: Record<string, string | string[] | undefined>
  /** The first message for each control that has one. A message for the whole form is under `''`. */
  errors: Record<string, string | undefined>
}

function isShown(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
}

/**
 * Checks the body, or for GET the query. If it is not valid, sets the status to 400 and leaves the
 * response to you.
 *
 *     const form = await readForm(web, schema)
 *     if (!form.ok) return { form }
 */
export async function readForm<Data>(web: Web<unknown>, schema: Schema<Data>): Promise<Form<Data>> {
  needSchema(schema, 'The second argument of readForm()')
  const inQuery = web.method === 'GET' || web.method === 'HEAD'
  const sent = inQuery ? { value: web.query, isText: true } : await sentBody(web)
  const outcome = await check(schema, sent.value === undefined ? { value: {}, isText: true } : sent)

  const fields =
    typeof sent.value === 'object' && !Array.isArray(sent.value) ? Object.entries(sent.value ?? {}) : []
  const values: Form<Data>['values'] = Object.create(null)
  for (const [name, value] of fields) {
    if (Array.isArray(value)) values[name] = value.filter(isShown).map(String)
    else if (isShown(value)) values[name] = String(value)
  }
  const errors: Form<Data>['errors'] = Object.create(null)
  if (!outcome.issues) return { ok: true, data: outcome.value as Data, values, errors }

  const controls = new Map(fields.map(([name]) => [partsOf(name).join('.'), name]))
  for (const [path, [message]] of Object.entries(byField(outcome.issues))) {
    // A message about one item of a list belongs to the control that sent them all.
    errors[controls.get(path) ?? controls.get(path.replace(/\.\d+$/, '')) ?? path] ??= message
  }
  web.status = 400
  return { ok: false, values, errors }
}
