import { plainArguments } from '../views/arguments.ts'
import { formatter, keep, remembering } from './intl.ts'

type Amount = number | bigint | string | null | undefined
type Moment = Date | number | string | null | undefined
type Style = 'full' | 'long' | 'medium' | 'short'

/** Writes values as the request's language does. Each gives '' for `null` and `undefined`. */
export interface Format {
  /** As in 1,234.5 or 1 234,5. */
  number(value: Amount, options?: Intl.NumberFormatOptions): string
  /** An amount in whole units of a currency, such as 'EUR'. */
  currency(value: Amount, currency: string, options?: Intl.NumberFormatOptions): string
  /** A day, in the long style unless told otherwise. The time zone is UTC unless the options name one. */
  date(value: Moment, options?: Style | Intl.DateTimeFormatOptions): string
  /** A time of day, in the short style unless told otherwise. */
  time(value: Moment, options?: Style | Intl.DateTimeFormatOptions): string
  /** As in 1st or 1er. A term called `ordinal` replaces the built-in forms. */
  ordinal(value: Amount): string
}

/** Options that choose what is shown, which Intl refuses beside a style. */
const PARTS = /^(?:weekday|era|year|month|day|dayPeriod|hour|minute|second|fractional.*|timeZoneName)$/

/** SQLite writes UTC with no zone, which `Date` would take for local time. */
function dateOf(value: NonNullable<Moment>): Date {
  const isZoneless = typeof value === 'string' && /^\d{4}-\d\d-\d\d[ T][\d:.]+$/.test(value)
  const date = new Date(isZoneless ? `${value.replace(' ', 'T')}Z` : value)
  if (Number.isNaN(date.getTime()))
    throw new RangeError(
      `${JSON.stringify(String(value))} is not a date; pass a Date, milliseconds or ISO 8601`,
    )
  return date
}

export function formatIn(language: () => string, ordinal: (count: number) => string): Format {
  const number = (value: Amount, options?: Intl.NumberFormatOptions): string =>
    formatter(Intl.NumberFormat, language(), options).format(value as number)

  const moment =
    (key: 'dateStyle' | 'timeStyle', usual: Style) =>
    (value: Moment, given: Style | Intl.DateTimeFormatOptions = usual): string => {
      const make = (): ((time: number) => string) => {
        const options = typeof given === 'string' ? { [key]: given } : given
        const style = Object.keys(options).some((name) => PARTS.test(name)) ? undefined : { [key]: usual }
        return remembering(
          new Intl.DateTimeFormat(language(), { timeZone: 'UTC', ...style, ...options }).format,
        )
      }
      // A list page asks for each row, so the options are worked out only once.
      return keep(
        `${key} ${language()} ${typeof given === 'string' ? given : JSON.stringify(given)}`,
        make,
      )(dateOf(value!).getTime())
    }

  const method =
    (write: (value: never, ...others: never[]) => string) =>
    (...given: unknown[]): string => {
      const [value, ...others] = plainArguments(given) as never[]
      return value === undefined || value === null ? '' : write(value, ...others)
    }

  return {
    number: method(number),
    currency: method((value: Amount, currency: string, options?: Intl.NumberFormatOptions) => {
      if (typeof currency !== 'string')
        throw new TypeError("currency takes an amount and a code, as in currency(9.5, 'EUR')")
      return number(value, { style: 'currency', currency, ...options })
    }),
    date: method(moment('dateStyle', 'long')),
    time: method(moment('timeStyle', 'short')),
    ordinal: method((value: Amount) => ordinal(Number(value))),
  }
}
