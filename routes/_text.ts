import * as v from 'valibot'

/** A form's field of at most `max` characters. */
export const text = (max: number) =>
  v.pipe(v.string(), v.trim(), v.maxLength(max, `Keep this to ${max} characters.`))
