import LIVR from 'livr'
import { Shape } from '../shape.ts'
import type { Outcome, Schema } from '../standard.ts'
import { describeRules } from './describe.ts'
import { issuesOf, type Messages } from './messages.ts'
import { mendedRules, type RuleBuilder } from './mended.ts'
import type { Checked, Rules } from './types.ts'

interface Options {
  /** Messages in place of the English ones: by error code, or by field, as one text or again by code. */
  messages?: Messages
  /** Rules of your own, as LIVR's `registerRules` takes them. */
  rules?: Record<string, RuleBuilder>
}

/**
 * Copies input into the ordinary objects that LIVR insists on. It trips over a field named like a member of
 * every object, and lets a blank through as a number or a list, so those are left out.
 */
function plain(value: unknown, shape: Shape): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Blob) return value
  if (Array.isArray(value)) {
    const item = shape.at(0)
    return value.map((each) => (isVoid(each, item) ? null : plain(each, item)))
  }
  const copy: Record<string, unknown> = {}
  for (const [name, each] of Object.entries(value)) {
    if (name in Object.prototype) continue
    const field = shape.at(name)
    if (!isVoid(each, field)) copy[name] = plain(each, field)
    else if (field.refusesBlank()) copy[name] = ''
  }
  return copy
}

function isVoid(value: unknown, shape: Shape): boolean {
  if (typeof value !== 'string' || value.trim() !== '' || shape.takesText(value)) return false
  return shape.choices.some((choice) => choice.type ?? choice.enum)
}

/**
 * Makes LIVR rules into a schema, with types inferred from them. It needs the `livr` package.
 *
 *     livr({ name: ['trim', 'required', { max_length: 80 }], age: 'positive_integer' })
 */
export function livr<const Given extends Rules>(rules: Given, options: Options = {}): Schema<Checked<Given>> {
  const builders = { ...mendedRules, ...options.rules } as typeof LIVR.rules
  const validator = new LIVR.Validator(rules).registerRules(builders).prepare()
  const shape = new Shape(describeRules(rules))
  const validate = (input: unknown): Outcome<unknown> => {
    const value: unknown = validator.validate(plain(input, shape))
    return value ? { value } : { issues: issuesOf(validator.getErrors(), shape, options.messages) }
  }
  const jsonSchema = { input: () => describeRules(rules), output: () => describeRules(rules) }
  return { '~standard': { version: 1, vendor: 'livr', validate, jsonSchema } }
}
