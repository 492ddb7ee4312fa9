// Compiles src/ into dist/, unless dist/ was made from these very sources.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const RECORD = 'dist/.sources'

const hash = createHash('sha256')
for (const file of readdirSync('src', { recursive: true, encoding: 'utf8' }).sort()) {
  if (/\.(?:ts|json)$/.test(file)) hash.update(file).update(readFileSync(join('src', file)))
}
const digest = hash.digest('hex')

if (!existsSync(RECORD) || readFileSync(RECORD, 'utf8') !== digest) {
  rmSync('dist', { recursive: true, force: true })
  const { status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'src'], {
    stdio: 'inherit',
  })
  if (status !== 0) process.exit(1)
  chmodSync('dist/cli/main.js', 0o755)
  writeFileSync(RECORD, digest)
}
