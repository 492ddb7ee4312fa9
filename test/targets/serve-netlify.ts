// Serves a project with Netlify's own local runner, offline. The argument is where that is installed.
import { appendFileSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { listen } from './listen.ts'

const main = createRequire(join(process.argv[2], 'package.json')).resolve('@netlify/dev')
const { NetlifyDev } = await import(pathToFileURL(main.replace(/\.cjs$/, '.js')).href)

// Unlike Netlify's build, its runner does not look in .netlify/v1 unless it is told to.
const FUNCTIONS = '\n[functions]\ndirectory = ".netlify/v1/functions"\n'
if (!readFileSync('netlify.toml', 'utf8').includes(FUNCTIONS)) appendFileSync('netlify.toml', FUNCTIONS)

const unused = ['aiGateway', 'blobs', 'database', 'edgeFunctions', 'geolocation', 'images']
const netlify = new NetlifyDev({
  ...Object.fromEntries(unused.map((feature) => [feature, { enabled: false }])),
  // With none given, it would look for the user's own.
  apiToken: 'unused',
  skipGitignore: true,
})
await netlify.start()

async function fetch({ url, method, body, headers, ip }) {
  const forwarded = new Headers([...headers])
  forwarded.set('x-forwarded-for', ip)
  const request = new Request(url, { method, body, headers: forwarded, duplex: 'half' })
  return (await netlify.handle(request)) ?? new Response('Not Found', { status: 404 })
}

await listen(fetch)
