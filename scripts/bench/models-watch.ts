import type { D1Database, D1DatabaseSession, D1PreparedStatement } from '@cloudflare/workers-types'

const SENDING = ['all', 'raw', 'run', 'first'] as const

/** A real binding, or a session on one, that sends each round trip through `around`. */
export function watched<Binding extends D1Database | D1DatabaseSession>(
  binding: Binding,
  around: <Answer>(send: () => Promise<Answer>) => Promise<Answer>,
): Binding {
  const wrap = (real: D1PreparedStatement): object => {
    const statement: Record<string, unknown> = {
      real,
      bind: (...values: unknown[]) => wrap(real.bind(...values)),
    }
    for (const name of SENDING)
      statement[name] = (...args: []) =>
        around(() => (real[name] as () => Promise<unknown>).apply(real, args))
    return statement
  }
  return {
    prepare: (sql: string) => wrap(binding.prepare(sql)),
    batch: (statements: { real: D1PreparedStatement }[]) =>
      around(() => binding.batch(statements.map(({ real }) => real))),
  } as unknown as Binding
}
