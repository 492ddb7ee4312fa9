// Serves the blog under wrangler dev, after filling its local database if that is new.
import { execFileSync, spawn } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'

const WRANGLER = 'node_modules/wrangler/bin/wrangler.js'
/** It lies beside the database, so that deleting .wrangler/state starts afresh. */
const FILLED = '.wrangler/state/v3/d1/sample-content'

// Otherwise wrangler tries to download data for Request.cf, which the blog does not use.
process.env.CLOUDFLARE_CF_FETCH_ENABLED ??= 'false'

if (!existsSync(FILLED)) {
  for (const args of [
    ['migrations', 'apply', 'DB'],
    ['execute', 'DB', '--file', 'scripts/sample.sql'],
  ]) {
    execFileSync(process.execPath, [WRANGLER, 'd1', ...args, '--local'], {
      stdio: ['ignore', 'ignore', 'inherit'],
    })
  }
  writeFileSync(FILLED, '')
  console.log('Filled the local database with sample content.')
}

console.log('To write at /editor, first add yourself: npx rotas people add NAME --keys Editor')

const server = spawn(process.execPath, [WRANGLER, 'dev', ...process.argv.slice(2)], { stdio: 'inherit' })
for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM']))
  process.on(signal, () => server.kill(signal))
server.on('exit', (code) => process.exit(code ?? 0))
