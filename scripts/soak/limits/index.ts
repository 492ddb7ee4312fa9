import type { Bundle } from '../bundle.ts'
import { Server } from '../server.ts'
import { count, judge } from '../verdict.ts'
import { gatewayLimits } from './gateway.ts'
import { type Finding, trialOf } from './limit.ts'
import { probeLimits } from './probes.ts'
import { requestLimits } from './requests.ts'
import { peopleTrials, storeTrials } from './tallies.ts'

/** Tries each stated limit whose name matches `only`. */
export async function limits(bundle: Bundle, only: RegExp): Promise<void> {
  await using app = await Server.open(bundle)
  await using gateway = await Server.open(bundle, { 'gateway.js': bundle.gateway })
  const sized = [...requestLimits(app), ...probeLimits(app), ...gatewayLimits(gateway)]
  const trials = [...storeTrials(app), ...sized.map(trialOf), ...peopleTrials(app)].filter(({ name }) =>
    only.test(name),
  )
  if (trials.length === 0) throw new Error(`No limit has a name that matches ${only}`)

  for (const { name, most, run } of trials) {
    const [figures, faults] = await run(most).catch((error): Finding => ['', [String(error)]])
    judge(`${name.padEnd(40)}${count(most).padStart(11)}  ${figures}`, faults)
  }
  judge('no error was logged', [...app.errors, ...gateway.errors])
}
