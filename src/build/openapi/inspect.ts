// Runs in a thread of its own: loads the bundled route files, and posts what their handlers declare.
import { parentPort, workerData } from 'node:worker_threads'
import { type Operation, PARTS } from '../../web/validate/operation.ts'
import type { JsonSchema, Schema } from '../../web/validate/standard.ts'
import { type Converters, reasonOf, toJsonSchema } from './convert.ts'
import { STAND_IN, standIn, WORKER_GLOBALS } from './stand-in.ts'
import { TRACER, Tracer } from './trace.ts'

interface Bundle {
  routes: Record<string, () => Promise<Record<string, unknown>>>
  converters: Converters
}

export interface Job {
  /** The bundle's URL. */
  bundle: string
  /** By file, the names of its handlers. */
  methods: Record<string, string[]>
}

/** An operation as plain data. */
export interface Described extends Omit<Operation, 'params' | 'query' | 'body' | 'responses'> {
  params?: JsonSchema
  query?: JsonSchema
  body?: JsonSchema
  isBodyOptional?: boolean
  responses: Record<string, { description?: string; body?: JsonSchema; type?: string }>
}

export interface Inspected {
  /** By file and method. */
  operations: Record<string, Record<string, Described>>
  warnings: { file: string; method?: string; message: string }[]
}

async function takesNothing(schema: Schema): Promise<boolean> {
  try {
    return !(await schema['~standard'].validate(undefined)).issues
  } catch {
    return false
  }
}

async function describe(
  operation: Operation,
  converters: Converters,
  warn: (message: string) => void,
): Promise<Described> {
  const { summary, description, tags, operationId, deprecated, hidden } = operation
  if (hidden) return { hidden, responses: {} }
  const described: Described = { summary, description, tags, operationId, deprecated, responses: {} }
  for (const part of PARTS) {
    const schema = operation[part]
    if (schema)
      described[part] = await toJsonSchema(schema, 'input', converters, (why) => warn(`${part} ${why}`))
  }
  if (operation.body) described.isBodyOptional = await takesNothing(operation.body)
  for (const [status, given] of Object.entries(operation.responses ?? {})) {
    if (!given || !/^(?:[1-5](?:\d\d|XX)|default)$/.test(status)) {
      warn(`response ${status} is left out; give a status from 100 to 599 a schema or a description`)
      continue
    }
    const response =
      typeof given === 'string' ? { description: given } : '~standard' in given ? { body: given } : given
    const body =
      response.body &&
      (await toJsonSchema(response.body, 'output', converters, (why) => warn(`response ${status} ${why}`)))
    described.responses[status] = { description: response.description, type: response.type, body }
  }
  return described
}

const job = workerData as Job
const tracer = new Tracer()
Object.assign(globalThis, { [TRACER]: tracer, [STAND_IN]: standIn })
for (const name of WORKER_GLOBALS) if (!(name in globalThis)) Reflect.set(globalThis, name, standIn)

const { routes, converters } = (await import(job.bundle)) as Bundle
const inspected: Inspected = { operations: {}, warnings: [] }
for (const [file, methods] of Object.entries(job.methods)) {
  const operations: Record<string, Described> = (inspected.operations[file] = {})
  try {
    const module = await routes[file]()
    for (const method of methods) {
      // A module whose import failed for another file is left half made, and does not throw again.
      if (module[method] === undefined) throw new Error(`${method} is undefined`)
      const operation = tracer.operationOf(module[method])
      const warn = (message: string): void =>
        void inspected.warnings.push({ file, method, message: `${method}'s ${message}` })
      if (operation) operations[method] = await describe(operation, converters, warn)
    }
  } catch (error) {
    const message = `this file fails to load in Node, so its schemas are left out: ${reasonOf(error)}; move that work into a handler`
    inspected.warnings.push({ file, message })
  }
}
parentPort!.postMessage(JSON.stringify(inspected))
