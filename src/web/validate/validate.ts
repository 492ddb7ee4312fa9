import type { Result } from '../types.ts'
import { visitOf, type Web } from '../web.ts'
import { check, sentBody } from './check.ts'
import { byField } from './issues.ts'
import { type Operation, OPERATION, PARTS } from './operation.ts'
import { type Issue, needSchema } from './standard.ts'

/**
 * Makes a handler that runs only for valid input, which it gets typed as its second argument. Other
 * requests get 400, with messages by field.
 *
 *     export const POST = validate({ body: z.object({ title: z.string() }) }, (web, { body }) => ...)
 */
export function validate<
  Captured = Record<string, unknown>,
  Params = undefined,
  Query = undefined,
  Body = undefined,
>(
  operation: Operation<Params, Query, Body>,
  handler: (
    web: Web<Captured>,
    input: { params: Params; query: Query; body: Body },
  ) => Result | Promise<Result>,
): (web: Web<Captured>) => Promise<Result> {
  // A schema that is named but undefined, as after a mistyped import, must not switch the check off.
  const parts = PARTS.filter((part) => part in operation)
  for (const part of parts) needSchema(operation[part]!, `The ${part} of validate()`)

  const checked = async (web: Web<Captured>): Promise<Result> => {
    const input: Record<string, unknown> = {}
    const failed: string[] = []
    let issues: Issue[] = []
    for (const part of parts) {
      const sent = part === 'body' ? await sentBody(web) : { value: web[part], isText: true }
      const outcome = await check(operation[part]!, sent)
      if (outcome.issues) {
        failed.push(part)
        issues = issues.concat(outcome.issues)
      } else input[part] = outcome.value
    }
    if (failed.length > 0) return visitOf(web).refuse(400, `Invalid ${failed.join(', ')}`, byField(issues))
    return handler(web, input as Parameters<typeof handler>[1])
  }
  return Object.assign(checked, { [OPERATION]: operation })
}
