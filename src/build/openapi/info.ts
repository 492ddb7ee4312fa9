import { existsSync } from 'node:fs'
import { basename, join } from 'node:path'
import { failFile } from '../problem.ts'
import { readSource } from '../source.ts'

const FILE = 'package.json'

/** OpenAPI's Info Object, from the app's package.json. */
export function infoOf(root: string): object {
  const text = existsSync(join(root, FILE)) ? readSource(root, FILE).text : '{}'
  let manifest: Record<string, unknown> | null
  try {
    manifest = JSON.parse(text) as typeof manifest
  } catch (error) {
    failFile(FILE, `${(error as Error).message}; mend it, since the title and version come from here`)
  }
  const [name, version, description] = ['name', 'version', 'description'].map((key) =>
    typeof manifest?.[key] === 'string' ? manifest[key] : undefined,
  )
  return { title: name || basename(root), version: version || '0.0.0', description }
}
