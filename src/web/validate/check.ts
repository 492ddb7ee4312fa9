import { bodyKind } from '../limits.ts'
import { Refused } from '../refusal.ts'
import type { Web } from '../web.ts'
import { shapeOf } from './shape.ts'
import type { Issue, Outcome, Schema } from './standard.ts'
import { readText } from './text.ts'

/** Input as it arrived. */
interface Sent {
  value: unknown
  /** Whether it is a form, a query or params, and so has no types of its own. */
  isText: boolean
}

/** A browser counts a line break as one character for `maxlength`, but sends two. */
function withPlainBreaks(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withPlainBreaks)
  return typeof value === 'string' ? value.replaceAll('\r\n', '\n') : value
}

/** Reads the body, which is `undefined` if there is none. Any type but JSON or a form ends the request with 415. */
export async function sentBody(web: Web<unknown>): Promise<Sent> {
  const { headers, body } = web.request
  const value = await web.body()
  if (value === undefined) {
    // Node gives a request with no body an empty one.
    const isEmpty =
      headers.get('content-length') === '0' ||
      !['content-type', 'content-length', 'transfer-encoding'].some((name) => headers.has(name))
    if (!body || isEmpty) return { value, isText: false }
    const message =
      'Send the body as application/json, application/x-www-form-urlencoded or multipart/form-data'
    throw new Refused(415, message)
  }
  if (bodyKind(web.request) === 'json') return { value, isText: false }
  const fields = Object.entries(value as object).map(([name, each]) => [name, withPlainBreaks(each)])
  return { value: Object.fromEntries(fields), isText: true }
}

interface Zod {
  safeParseAsync(value: unknown): Promise<{ data?: unknown; error?: { issues: Issue[] } }>
}

/** Zod's standard entry starts over when it meets an async check, which would use up a one-time token. */
async function runOnce(schema: Schema & Partial<Zod>, value: unknown): Promise<Outcome<unknown>> {
  const standard = schema['~standard']
  if (standard.vendor !== 'zod' || !schema.safeParseAsync) return standard.validate(value)
  const { data, error } = await schema.safeParseAsync(value)
  return error ?? { value: data }
}

/** In input shorter than this, an overflow of the stack is the schema's fault. */
const LARGE = 20_000

export async function check(schema: Schema, { value, isText }: Sent): Promise<Outcome<unknown>> {
  try {
    return await runOnce(schema, isText ? readText(value as object, shapeOf(schema)) : value)
  } catch (error) {
    // Zod spreads its issues into a call, which overflows the stack at some 100,000 of them.
    const isOverflow = error instanceof RangeError && error.message.includes('call stack')
    if (!isOverflow || JSON.stringify(value ?? '').length < LARGE) throw error
    return { issues: [{ message: 'There are too many errors to list.' }] }
  }
}
