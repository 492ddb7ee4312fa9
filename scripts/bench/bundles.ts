// Makes the bundles that `wrangler deploy` would upload.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

export const REPOSITORY = join(import.meta.dirname, '../..')
export const COMPATIBILITY_DATE = '2026-12-01'

export type Files = Record<string, string>

/** Does some work in a folder of these files. It lies inside the package, so that its imports resolve. */
export function inFolder<Result>(files: Files, work: (root: string) => Result): Result {
  mkdirSync(join(REPOSITORY, '.scratch'), { recursive: true })
  const root = mkdtempSync(join(REPOSITORY, '.scratch/bench-'))
  try {
    for (const [file, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, file)), { recursive: true })
      writeFileSync(join(root, file), text)
    }
    return work(root)
  } finally {
    rmSync(root, { recursive: true, force: true })
  }
}

/** An app with routes/ is built first. Any other is its worker.ts. The settings are those of `rotas init`. */
export function deployed(files: Files): string {
  const isBuilt = Object.keys(files).some((file) => file.startsWith('routes/'))
  const main = isBuilt ? '.rotas/worker.js' : 'worker.ts'
  const settings = {
    name: 'bench',
    main,
    compatibility_date: COMPATIBILITY_DATE,
    minify: true,
    keep_names: false,
  }
  return inFolder({ ...files, 'wrangler.json': JSON.stringify(settings) }, (cwd) => {
    const env = { ...process.env, WRANGLER_SEND_METRICS: 'false' }
    const run = (script: string, ...args: string[]): unknown =>
      execFileSync(process.execPath, [join(REPOSITORY, script), ...args], {
        cwd,
        env,
        stdio: ['ignore', 'ignore', 'inherit'],
      })
    if (isBuilt) run('dist/cli/main.js', 'build')
    run('node_modules/wrangler/bin/wrangler.js', 'deploy', '--dry-run', '--outdir', 'out')
    return readFileSync(join(cwd, 'out/worker.js'), 'utf8')
  })
}
