import type { ColumnFormat } from './schema.ts'

const DATE =
  /^(\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])(?:[ T]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(\.\d+)?)? ?(?:Z|([+-])(0\d|1[0-4]):([0-5]\d))?)?$/

/** With no format to go by, a smaller number is seconds and a larger one milliseconds. */
export const MOST_SECONDS = 1e11
export const DAY = 86_400_000
const FOUR_CENTURIES = 146_097 * DAY
const EARLIEST = -62_167_219_200_000
export const LATEST = 253_402_300_799_999

/** Nearly every date: UTC, from the year 1000 on, and on a day that needs no check. */
const USUAL =
  /^[1-9]\d{3}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30))[ T](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z?$/

/** Dates are the costliest values to read, and captures and Date.UTC are most of that cost. */
function parseUsual(text: string): number {
  const two = (at: number): number => text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528
  // With the year starting in March, the leap day is its last and the months follow a formula.
  const month = (two(5) + 9) % 12
  const year = two(0) * 100 + two(2) - (month > 9 ? 1 : 0)
  const leapDays = (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0)
  const days = year * 365 + leapDays + (((153 * month + 2) / 5) | 0) + two(8) - 719_469
  const fraction = text.length > 20 ? two(20) * 10 + text.charCodeAt(22) - 48 : 0
  return days * DAY + ((two(11) * 60 + two(14)) * 60 + two(17)) * 1000 + fraction
}

/** Reads the forms that SQLite does, and rounds as it does. Text with no zone is UTC. */
function parse(text: string): number {
  if (USUAL.test(text)) return parseUsual(text)
  const parts = DATE.exec(text)
  if (!parts) return NaN
  // Date.UTC takes the years 0 to 99 for 1900 to 1999.
  const day = Date.UTC(+parts[1] + 400, +parts[2] - 1, +parts[3]) - FOUR_CENTURIES
  if (+parts[3] > 28 && new Date(day).getUTCDate() < 4) return NaN
  if (!parts[4]) return day
  const zone = parts[8] ? (+parts[9] * 60 + +parts[10]) * (parts[8] === '-' ? -1 : 1) : 0
  const fraction = parts[7] ? Math.min(999, Math.round(+parts[7] * 1000)) : 0
  return day + ((+parts[4] * 60 + +parts[5] - zone) * 60 + +(parts[6] ?? 0)) * 1000 + fraction
}

/** Milliseconds since 1970, or `undefined` for what is no date from the year 0 to 9999. */
export function timeOf(value: unknown, format?: ColumnFormat): number | undefined {
  let time = NaN
  if (typeof value === 'string') time = parse(value)
  else if (value instanceof Date) time = value.getTime()
  else if (typeof value === 'number') {
    const isSeconds = format === 'epoch' || (format !== 'epoch-ms' && Math.abs(value) < MOST_SECONDS)
    time = Math.round(isSeconds ? value * 1000 : value)
  }
  return time >= EARLIEST && time <= LATEST ? time : undefined
}

/** With no format it is SQLite's own, which sorts and compares with CURRENT_TIMESTAMP. */
export function formatTime(time: number, format?: ColumnFormat): string | number {
  if (format === 'epoch') return time / 1000
  if (format === 'epoch-ms') return time
  const iso = new Date(time).toISOString()
  if (format === 'iso') return iso
  if (format === 'date' && time % DAY === 0) return iso.slice(0, 10)
  return `${iso.slice(0, 10)} ${iso.slice(11, time % 1000 === 0 ? 19 : 23)}`
}

/** The form that a stored date is in. */
export function formatOfTime(stored: unknown): ColumnFormat | undefined {
  if (typeof stored === 'number') return Math.abs(stored) < MOST_SECONDS ? 'epoch' : 'epoch-ms'
  if (typeof stored !== 'string') return undefined
  return stored.length === 10 ? 'date' : stored[10] === 'T' ? 'iso' : 'datetime'
}
