import { MAX_MESSAGES } from '../issues.ts'
import type { Shape } from '../shape.ts'
import type { Issue } from '../standard.ts'

export type Messages = Record<string, string | Record<string, string>>

/** `{keyword}` is filled from the field's JSON Schema. */
const ENGLISH: Record<string, string> = {
  REQUIRED: 'This is required.',
  CANNOT_BE_EMPTY: 'This cannot be empty.',
  FORMAT_ERROR: 'This is the wrong kind of value.',
  NOT_ALLOWED_VALUE: 'Choose from: {enum}.',
  TOO_LONG: 'Use at most {maxLength} characters.',
  TOO_SHORT: 'Use at least {minLength} characters.',
  WRONG_FORMAT: 'This is not in the right format.',
  NOT_INTEGER: 'Give a whole number.',
  NOT_POSITIVE_INTEGER: 'Give a whole number above zero.',
  NOT_DECIMAL: 'Give a number.',
  NOT_NUMBER: 'Give a number.',
  NOT_POSITIVE_DECIMAL: 'Give a number above zero.',
  TOO_HIGH: 'Give at most {maximum}.',
  TOO_LOW: 'Give at least {minimum}.',
  WRONG_EMAIL: 'This is not an email address.',
  WRONG_URL: 'Give an address that starts with https:// or http://.',
  WRONG_DATE: 'Give a date as YYYY-MM-DD.',
  FIELDS_NOT_EQUAL: 'This does not match.',
}

function messageFor(code: string, path: (string | number)[], shape: Shape, messages: Messages): string {
  const forField = messages[path.filter((key) => typeof key === 'string').join('.')]
  const chosen =
    (typeof forField === 'string' ? forField : forField?.[code]) ?? messages[code] ?? ENGLISH[code]
  if (typeof chosen !== 'string') return code
  let isWhole = true
  const message = chosen.replace(/\{(enum|m(?:in|ax)(?:Length|imum))\}/g, (_, keyword: string) => {
    const found = shape.choices.flatMap((choice) => choice[keyword] ?? [])
    isWhole &&= keyword === 'enum' ? found.length > 0 : new Set(found).size === 1
    return [...new Set(found)].join(', ')
  })
  // The limit is unknown where an alias holds it, or where the choices of a union differ.
  return isWhole ? message : code
}

/** Lays LIVR's tree of error codes flat, as messages. */
export function issuesOf(errors: unknown, root: Shape, messages: Messages = {}): Issue[] {
  const issues: Issue[] = []
  const walk = (node: unknown, path: (string | number)[], shape: Shape): void => {
    if (typeof node !== 'object') {
      issues.push({ path, message: messageFor(String(node), path, shape, messages) })
      return
    }
    for (const [key, inner] of Array.isArray(node) ? node.entries() : Object.entries(node ?? {})) {
      if (issues.length === MAX_MESSAGES) return
      if (inner) walk(inner, [...path, key], shape.at(key))
    }
  }
  walk(errors, [], root)
  return issues
}
