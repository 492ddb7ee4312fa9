import { readBody } from '../body/read.ts'
import { Refused } from '../refusal.ts'
import { type Input, type Members, visitOf } from '../web.ts'

function fieldsOf(body: unknown = {}): object {
  if (typeof body === 'object' && body !== null && !Array.isArray(body)) return body
  throw new Refused(400, 'The body must be a JSON object')
}

function isEmpty(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isEmpty)
  return value === undefined || value === null || (typeof value === 'string' && value.trim() === '')
}

export const inputMembers: Members<'body' | 'input' | 'empty' | 'emptyParam'> = {
  body() {
    const { kept, context, limits } = visitOf(this)
    return (kept.body ??= readBody(context.req, limits))
  },

  input() {
    return (visitOf(this).kept.input ??= this.body().then((body): Input =>
      Object.assign(Object.create(null), fieldsOf(body), this.query),
    ))
  },

  empty: isEmpty,

  async emptyParam(name) {
    return isEmpty((await this.input())[name])
  },
}
