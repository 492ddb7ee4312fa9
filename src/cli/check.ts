import { formatProblem } from '../build/problem.ts'
import { check } from '../build/report/check.ts'
import { count, printWarnings } from './print.ts'

/** Prints an app's problems. Gives whether it passes. */
export async function checkCommand(root: string, json: boolean, strict: boolean): Promise<boolean> {
  const { errors, warnings } = await check(root)
  if (json) {
    console.log(JSON.stringify({ errors, warnings }, undefined, 2))
  } else {
    for (const error of errors) console.error(formatProblem(error))
    printWarnings(warnings)
    console.log(`Found ${count(errors, 'error')} and ${count(warnings, 'warning')}`)
  }
  return errors.length === 0 && !(strict && warnings.length > 0)
}
