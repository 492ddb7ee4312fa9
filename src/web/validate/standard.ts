// The parts of Standard Schema and Standard JSON Schema (standardschema.dev) that Rotas relies on.

export interface Issue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

export type Outcome<Value> =
  | { readonly value: Value; readonly issues?: undefined }
  | { readonly issues: readonly Issue[] }

type Convert = (options: {
  readonly target: string
  readonly libraryOptions?: Record<string, unknown> | undefined
}) => Record<string, unknown>

/** A schema from any Standard Schema library, such as Zod, Valibot or ArkType, or from `livr(rules)`. */
export interface Schema<Value = unknown> {
  readonly '~standard': {
    readonly version: 1
    readonly vendor: string
    readonly validate: (value: unknown) => Outcome<unknown> | Promise<Outcome<unknown>>
    readonly types?: { readonly input: unknown; readonly output: Value } | undefined
    readonly jsonSchema?: { readonly input: Convert; readonly output: Convert }
  }
}

export interface JsonSchema {
  [keyword: string]: unknown
  $ref?: string
  type?: string | string[]
  const?: unknown
  enum?: unknown[]
  properties?: Record<string, JsonSchema>
  additionalProperties?: JsonSchema | boolean
  required?: string[]
  items?: JsonSchema | boolean
  prefixItems?: JsonSchema[]
  not?: JsonSchema
  anyOf?: JsonSchema[]
  oneOf?: JsonSchema[]
  allOf?: JsonSchema[]
}

/** By vendor, the options that make a converter pass over what JSON Schema cannot say, and not throw. */
export const LENIENT: Record<string, Record<string, unknown> | undefined> = {
  zod: { unrepresentable: 'any' },
  valibot: { errorMode: 'ignore' },
  arktype: { fallback: ({ base }: { base: unknown }) => base },
}

export function needSchema(schema: Schema, what: string): void {
  if (typeof schema?.['~standard']?.validate === 'function') return
  throw new TypeError(
    `${what} is not a Standard Schema; give one such as z.object({ ... }), or livr({ ... }) from rotas/livr`,
  )
}
