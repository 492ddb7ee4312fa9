// Stand-ins for the rules of LIVR's that some input can stall, crash or slip past.
import LIVR from 'livr'

/** Makes a rule from its arguments. The rule gives an error code, or may push a new value on `output`. */
export type RuleBuilder = (
  ...args: never[]
) => (value: unknown, fields: Record<string, unknown>, output: unknown[]) => string | undefined

function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || value === ''
}

/** LIVR's own expression takes exponential time on a host of many labels. */
const url: RuleBuilder = () => (value) => {
  if (isEmpty(value)) return undefined
  if (typeof value === 'object') return 'FORMAT_ERROR'
  const text = String(value)
  const isWebAddress = text.length < 2083 && /^https?:\/\/[^\s/\\]\S*$/i.test(text) && URL.canParse(text)
  return isWebAddress && /\.[^.]|^\[|^localhost$/.test(new URL(text).hostname) ? undefined : 'WRONG_URL'
}

/** LIVR's own takes quadratic time, and no address is longer than this. */
const email: RuleBuilder = () => {
  const rule = LIVR.rules.email()
  return (value, ...rest) =>
    typeof value === 'string' && value.length > 254 ? 'WRONG_EMAIL' : rule(value, ...rest)
}

/** LIVR's own throws for a kind such as `constructor`. */
const variableObject: RuleBuilder = (selector: string, kinds: object, builders: object) => {
  const rule = LIVR.rules.variable_object(selector, kinds, builders)
  return (value, ...rest) =>
    isEmpty(value) || Object.hasOwn(kinds, String((value as Record<string, unknown>)[selector]))
      ? rule(value, ...rest)
      : 'FORMAT_ERROR'
}

/** LIVR's own throws for `null`, and drops an item of an unknown kind without a word. */
const differentObjects: RuleBuilder = (selector: string, kinds: object, builders: object) =>
  LIVR.rules.list_of(['required', { variable_object: [selector, kinds] }], builders)

/** LIVR's own reads `Infinity` and `true` as numbers, and rounds an integer that is too long to hold. */
function exact(name: string, code: string): RuleBuilder {
  return (...args) => {
    const rule = LIVR.rules[name](...args)
    return (value, ...rest) => {
      const number = typeof value === 'string' ? Math.abs(Number(value)) : 0
      const isLost =
        number > Number.MAX_SAFE_INTEGER && (number === Infinity || !/[.e]/i.test(value as string))
      return isLost || typeof value === 'boolean' ? code : rule(value, ...rest)
    }
  }
}

/** LIVR's own hands every request the same object, and reads `{ default: [] }` as having no argument. */
const byDefault: RuleBuilder = (...args: unknown[]) => {
  // The last argument is always LIVR's table of rules.
  const given = args.length > 1 ? args[0] : []
  return (value, _, output) => void (isEmpty(value) && output.push(structuredClone(given)))
}

const MENDED: Record<string, RuleBuilder> = {
  default: byDefault,
  integer: exact('integer', 'NOT_INTEGER'),
  positive_integer: exact('positive_integer', 'NOT_POSITIVE_INTEGER'),
  decimal: exact('decimal', 'NOT_DECIMAL'),
  positive_decimal: exact('positive_decimal', 'NOT_POSITIVE_DECIMAL'),
  min_number: exact('min_number', 'NOT_NUMBER'),
  max_number: exact('max_number', 'NOT_NUMBER'),
  url,
  email,
  variable_object: variableObject,
  list_of_different_objects: differentObjects,
}

/** Each under both of its spellings. */
export const mendedRules: Record<string, RuleBuilder> = Object.fromEntries(
  Object.entries(MENDED).flatMap(([name, rule]) => [
    [name, rule],
    [name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()), rule],
  ]),
)
