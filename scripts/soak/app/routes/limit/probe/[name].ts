import type { Handler } from 'rotas'
import { probes } from './_probes.ts'

/** The inputs of the latest probe, by size. They are kept, so that making one is no part of what is timed. */
let inputs = { name: '', made: new Map<number, unknown>() }

/** Runs a probe `times` times. A Worker cannot time itself, so the caller does. */
export const POST: Handler = async (web) => {
  const [name, size] = [String(web.params.name), Number(web.query.size)]
  const { make, run } = probes[name]
  if (inputs.name !== name) inputs = { name, made: new Map() }
  if (!inputs.made.has(size)) inputs.made.set(size, make(size))
  let outcome = {}
  for (let left = Number(web.query.times); left > 0; left--) {
    try {
      outcome = { size: await run(inputs.made.get(size) as never, web) }
    } catch (error) {
      outcome = { error: String(error).slice(-300) }
    }
  }
  return outcome
}
