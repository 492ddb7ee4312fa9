const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
)

/** As in "March 2026". */
export function monthOf(date: Date): string {
  return `${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`
}

/** As in "14 March 2026". */
export function dayOf(date: Date): string {
  return `${date.getUTCDate()} ${monthOf(date)}`
}
