import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { readApp } from '../build/app.ts'
import { describeSite } from '../build/openapi/document.ts'
import { printWarnings } from './print.ts'
import { siteNamed } from './site.ts'

export async function openapiCommand(
  root: string,
  { out, site }: { out?: string; site?: string },
  strict: boolean,
): Promise<number> {
  const { document, warnings } = await describeSite(siteNamed(readApp(root), site))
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
