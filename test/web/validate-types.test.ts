import { expect, test } from 'vitest'
import { typeErrors } from '../support/files.ts'

test('input is typed by its schemas and rules, and params by the route', () => {
  const route = `
    import type { Handler, Web } from 'rotas'
    import { livr } from 'rotas/livr'
    import { readForm, validate } from 'rotas/validate'
    import * as v from 'valibot'
    import * as z from 'zod'

    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
    const is = <Wanted>() => <Found>(_: Found, ..._same: Same<Wanted, Found> extends true ? [] : [never]) => {}
    const wrap = <Params, Result>(handler: (web: Web<Params>) => Result) => handler

    const rules = livr({
      email: ['email', 'required', 'trim'],
      age: 'positiveInteger',
      role: [{ one_of: ['a', 'b'] }, 'string', { default: 'a' }],
      ids: ['required', { list_of: ['required', 'integer'] }],
      to: ['required', { nested_object: { zip: ['required', { length_equal: 5 }] } }],
      either: ['required', { or: ['integer', 'email'] }],
      loose: 'required',
    })

    export const POST: Handler<'/x/{id}'> = wrap(validate(
      { query: v.object({ n: v.number() }), body: z.object({ at: z.string().transform((text) => new Date(text)) }) },
      async (web, { params, query, body }) => {
        is<number>()(web.params.id)
        is<undefined>()(params)
        is<number>()(query.n)
        is<Date>()(body.at)
        const form = await readForm(web, rules)
        if (!form.ok) return { form }
        is<{
          email: string; age?: number | null; role: 'a' | 'b'; ids: number[]; to: { zip: string }
          either: number | string; loose: unknown
        }>()(form.data)
      },
    ))
    export const PUT = validate({ bdy: z.string() }, () => '')
    export const PATCH = validate({ body: z.string() }, (_, { body }) => body.toFixed())`
  expect(typeErrors({ 'routes/x/[id=int].ts': route })).toEqual([
    expect.stringContaining("'bdy' does not exist"),
    expect.stringContaining("'toFixed' does not exist on type 'string'"),
  ])
})
