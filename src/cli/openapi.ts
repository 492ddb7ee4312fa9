import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { describeApp } from '../build/openapi/document.ts'
import { printWarnings } from './build.ts'

export async function openapiCommand(
  root: string,
  out: string | undefined,
  strict: boolean,
): Promise<number> {
  const { document, warnings } = await describeApp(root)
  printWarnings(warnings)
  if (strict && warnings.length > 0) return 1
  const text = JSON.stringify(document, undefined, 2)
  if (out === undefined) console.log(text)
  else {
    mkdirSync(dirname(out), { recursive: true })
    writeFileSync(out, `${text}\n`)
    console.log(`Wrote ${out}`)
  }
  return 0
}
