import type { Schema } from './standard.ts'

/** What a handler takes, and how `rotas openapi` describes it. */
export interface Operation<Params = unknown, Query = unknown, Body = unknown> {
  /** Checks what the route captured. */
  params?: Schema<Params>
  /** Checks the query. */
  query?: Schema<Query>
  /** Checks JSON or a form. */
  body?: Schema<Body>
  /** This, `description`, `tags` and `deprecated` go into the OpenAPI document as they are. */
  summary?: string
  description?: string
  tags?: readonly string[]
  /** Unique in the app. By default it is made from the method and the path. */
  operationId?: string
  deprecated?: boolean
  /** Leaves the handler out of the OpenAPI document. */
  hidden?: boolean
  /** By status: the schema of the JSON, a description, or both. These document, and check nothing. */
  responses?: {
    [Status in number | 'default']?: Schema | string | { description?: string; body?: Schema; type?: string }
  }
}

export const PARTS = ['params', 'query', 'body'] as const

/** Where a validated handler keeps its operation. */
export const OPERATION: unique symbol = /* @__PURE__ */ Symbol.for('rotas.operation')
