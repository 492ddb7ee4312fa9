// Run in a built app: asks it for each path that is given, and prints those that fail.
import { pathToFileURL } from 'node:url'
import { sqlite } from 'rotas/sqlite'

const { default: worker } = await import(pathToFileURL('.rotas/worker.js').href)
console.error = (line) => console.log(String(line).slice(0, 600))

for (const path of process.argv.slice(2)) {
  const env = { DB: sqlite(':memory:', { migrations: 'migrations' }), COOKIE_SECRET: 's'.repeat(32) }
  const { status } = await worker.fetch(new Request(`http://localhost${path}`), env, { waitUntil() {} })
  if (status !== 200) console.log(`${path} gives ${status}`)
}
