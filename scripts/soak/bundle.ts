import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'

const REPOSITORY = resolve(import.meta.dirname, '../..')

/** What `wrangler deploy` would upload. */
export interface Bundle {
  /** A folder that is removed when the process ends. */
  root: string
  app: string
  gateway: string
  migrations: string[]
}

/** Builds and type-checks a copy of app/. The copy is inside the package, so that `rotas` resolves. */
export function bundle(): Bundle {
  const parent = join(REPOSITORY, '.scratch/soak')
  mkdirSync(parent, { recursive: true })
  const root = mkdtempSync(join(parent, 'app-'))
  process.on('exit', () => rmSync(root, { recursive: true, force: true }))
  cpSync(join(import.meta.dirname, 'app'), root, { recursive: true })

  const env = { ...process.env, WRANGLER_SEND_METRICS: 'false' }
  const run = (script: string, ...args: string[]): void => {
    const done = spawnSync(process.execPath, [join(REPOSITORY, script), ...args], { cwd: root, env })
    if (done.status !== 0) throw new Error(`${script} failed:\n${done.stdout}${done.stderr}`)
  }
  const read = (...path: string[]): string => readFileSync(join(root, ...path), 'utf8')
  const deploy = (config: string, file: string): string => {
    run('node_modules/wrangler/bin/wrangler.js', 'deploy', '-c', config, '--dry-run', '--outdir', 'out')
    return read('out', file)
  }

  run('dist/cli/main.js', 'build')
  run('node_modules/typescript/bin/tsc')
  return {
    root,
    app: deploy('wrangler.toml', 'worker.js'),
    gateway: deploy('gateway.toml', 'gateway.js'),
    migrations: readdirSync(join(root, 'migrations'))
      .sort()
      .map((file) => read('migrations', file)),
  }
}
