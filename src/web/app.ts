import type { ExecutionContext } from 'hono'
import { withoutBody } from '../router/head.ts'
import { dispatch } from './dispatch.ts'
import type { Eventual } from './eventual.ts'
import { fail } from './failure.ts'
import { adopt, keptPrivate } from './headers.ts'
import type { Manifest } from './manifest.ts'
import type { Env } from './types.ts'
import { Visit } from './visit.ts'

export interface Worker {
  fetch(this: void, request: Request, env?: Env, ctx?: ExecutionContext): Eventual<Response>
}

/** Adds what was set through `web`, and what every response says. */
function finish(visit: Visit, made: Response): Eventual<Response> {
  const { pending } = visit
  if (pending) {
    visit.pending = undefined
    return pending.then(() => finish(visit, made))
  }
  const merged = visit.isShared ? adopt(visit.context, made) : made
  const worded = visit.choice?.label(merged) ?? merged
  const labelled = visit.seal?.(worded) ?? worded
  const response = labelled === visit.labelled ? labelled : keptPrivate(labelled)
  return visit.method === 'HEAD' ? withoutBody(response) : response
}

function recover(visit: Visit, error: unknown): Promise<Response> {
  return fail(visit, error).then((response) => finish(visit, response))
}

/** The Worker for a manifest, or for one chosen by request. A synchronous handler costs it no promise. */
export function createApp(given: Manifest | ((request: Request) => Manifest)): Worker {
  return {
    fetch(request, env = {} as Env, ctx) {
      const visit = new Visit(typeof given === 'function' ? given(request) : given, request, env, ctx)
      try {
        const response = dispatch(visit)
        return response instanceof Promise
          ? response.then((made) => finish(visit, made)).catch((error: unknown) => recover(visit, error))
          : finish(visit, response)
      } catch (error) {
        return recover(visit, error)
      }
    },
  }
}
