import { copyFileSync, mkdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { App } from '../app.ts'
import { listMigrations } from '../models/migrations.ts'
import { BuildError, Report } from '../problem.ts'
import { bundle } from './bundle.ts'
import { netlify } from './netlify.ts'
import type { Files, Platform } from './platform.ts'
import { planStatics } from './statics.ts'
import { vercel } from './vercel.ts'
import { workersOnlyCode } from './workers-code.ts'
import { workersOnlySettings } from './workers-settings.ts'

const PLATFORMS: Record<string, Platform> = { vercel, netlify }

/** Only Rotas's two folders are emptied. Beside them are the link to the project, and other tools' output. */
function write(root: string, { functionFolder, staticFolder }: Platform, files: Files): void {
  for (const folder of [functionFolder, staticFolder])
    rmSync(join(root, folder), { recursive: true, force: true })
  for (const [file, content] of files) {
    const path = join(root, file)
    mkdirSync(dirname(path), { recursive: true })
    if (typeof content === 'object' && 'copy' in content) copyFileSync(join(root, content.copy), path)
    else writeFileSync(path, content)
  }
}

/** Makes a built app into what Vercel or Netlify deploys, and gives the folder. A failure writes nothing. */
export async function exportApp(app: App, target: string): Promise<string> {
  // The bundler names files by their real paths.
  const root = realpathSync(app.root)
  const platform = PLATFORMS[target]
  const settings = app.wrangler?.settings ?? {}
  const report = new Report()
  report.errors.push(...workersOnlySettings(app, platform.name))
  const planned = report.attempt(() => planStatics(root, app, platform))
  const configured = planned && report.attempt(() => platform.configure(root, planned.served, app.warnings))
  report.throwIfFailed()

  const needsDatabase = app.database.models.length > 0 || Boolean(settings.d1_databases?.length)
  const site = { ...planned!.statics, vars: settings.vars ?? {}, needsDatabase }
  const bundled = await bundle(root, platform, site, settings)
  const problems = workersOnlyCode(root, app, bundled.inputs, platform.name)
  if (problems.length > 0) throw new BuildError(problems)

  const files = new Map([...planned!.files, ...configured!, ...bundled.files])
  for (const file of listMigrations(root)) files.set(`${platform.functionFolder}/${file}`, { copy: file })
  write(root, platform, files)
  return platform.output
}
