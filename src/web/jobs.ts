import type { ExecutionContext } from 'hono'
import type { Models } from '../model/types.ts'
import type { Manifest } from './manifest.ts'
import type { Env } from './types.ts'

/** A handler in worker.ts, such as `Job<ScheduledController>`. It gets the platform's arguments, then the models. */
export type Job<Event> = (event: Event, env: Env, ctx: ExecutionContext, models: Models) => unknown

export function job<Event>(
  handler: Job<Event>,
  models: Manifest['models'],
): (event: Event, env: Env, ctx: ExecutionContext) => unknown {
  return (event, env, ctx) => handler(event, env, ctx, (models?.(env) ?? {}) as Models)
}
