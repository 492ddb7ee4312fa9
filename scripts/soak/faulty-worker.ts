// Stands in front of the app's bundle, and hands it a D1 binding that fails. PUT /faults?percent=N says how often.

interface Statement {
  bind(...values: unknown[]): Statement
  raw(options: object): Promise<unknown>
}

interface Database {
  prepare(sql: string): Statement
  batch(statements: Statement[]): Promise<unknown>
}

type Env = { DB: Database }
type Worker = { fetch(request: Request, env: Env, context: unknown): Response | Promise<Response> }

const LOST = 'D1_ERROR: Network connection lost.'
const BREAK = 'select abs(-9223372036854775808)'

/** Each is given a way to run the real statements, with one that fails among them if it likes. */
const FAULTS: Record<string, (run: (isBroken?: boolean) => Promise<unknown>) => Promise<unknown>> = {
  'lost on the way there': () => Promise.reject(new Error(LOST)),
  'lost on the way back': (run) => run().then(() => Promise.reject(new Error(LOST))),
  overloaded: () => Promise.reject(new Error('D1_ERROR: D1 DB is overloaded. Too many requests queued.')),
  'unknown error': (run) => run().then(() => Promise.reject(new Error('D1_ERROR: internal error'))),
  'failed in mid-batch': (run) => run(true),
}

export function withFaults(app: Worker): Worker {
  const names = Object.keys(FAULTS)
  const injected = Object.fromEntries(names.map((name) => [name, 0]))
  let percent = 0
  let faulty: Env | undefined

  const wrap = (real: Database): Database => {
    const attempt = (statements: Statement[], run: () => Promise<unknown>): Promise<unknown> => {
      if (Math.random() * 100 >= percent) return run()
      const name = names[Math.floor(Math.random() * names.length)]
      injected[name]++
      const at = Math.ceil(Math.random() * statements.length)
      return FAULTS[name]((isBroken) =>
        isBroken ? real.batch(statements.toSpliced(at, 0, real.prepare(BREAK))) : run(),
      )
    }
    const cover = (inner: Statement): Statement & { inner: Statement } => ({
      inner,
      bind: (...values) => cover(inner.bind(...values)),
      raw: (options) => attempt([inner], () => inner.raw(options)),
    })
    return {
      prepare: (sql) => cover(real.prepare(sql)),
      batch(covered) {
        const statements = covered.map((each) => (each as ReturnType<typeof cover>).inner)
        return attempt(statements, () => real.batch(statements))
      },
    }
  }

  return {
    fetch(request, env, context) {
      const { pathname, searchParams } = new URL(request.url)
      if (pathname !== '/faults')
        return app.fetch(request, (faulty ??= { ...env, DB: wrap(env.DB) }), context)
      percent = Number(searchParams.get('percent'))
      return Response.json(injected)
    },
  }
}
