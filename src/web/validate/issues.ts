import type { Issue } from './standard.ts'

export const MAX_MESSAGES = 100
const MAX_PER_FIELD = 5
/** Names and messages can quote the input, which may be as long as the body. */
const MAX_LENGTH = 300

function clip(text: string): string {
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH - 1).toWellFormed()}…` : text
}

/** Messages by field, as in `items.0.name`. Those about the input as a whole are under the empty name. */
export function byField(issues: readonly Issue[]): Record<string, string[]> {
  const fields: Record<string, string[]> = Object.create(null)
  let count = 0
  for (const { path, message } of issues) {
    const keys = Array.from(path ?? [], (part) => String(typeof part === 'object' ? (part?.key ?? '') : part))
    const messages = (fields[clip(keys.join('.'))] ??= [])
    const text = clip(message)
    if (messages.length === MAX_PER_FIELD || messages.includes(text)) continue
    messages.push(text)
    if (++count === MAX_MESSAGES) break
  }
  return fields
}
