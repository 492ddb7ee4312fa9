import type { Web } from 'rotas'
import * as v from 'valibot'

/** A form's field of at most `max` characters. */
export const text = (l: Web['l'], max: number) =>
  v.pipe(v.string(), v.trim(), v.maxLength(max, l('tooLong', max)))
