// Migrates the blog's local database and fills it with sample content, once.
import { execFileSync } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'

/** It lies beside the database, so that deleting .wrangler/state starts afresh. */
const RECORD = '.wrangler/state/v3/d1/sample-content'

/** @param {string[]} args */
function d1(...args) {
  const wrangler = 'node_modules/wrangler/bin/wrangler.js'
  execFileSync(process.execPath, [wrangler, 'd1', ...args, '--local'], {
    stdio: ['ignore', 'ignore', 'inherit'],
  })
}

if (!existsSync(RECORD)) {
  d1('migrations', 'apply', 'DB')
  d1('execute', 'DB', '--file', 'scripts/sample.sql')
  writeFileSync(RECORD, '')
  console.log('Filled the local database with sample content.')
}
