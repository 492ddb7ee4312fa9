// Serves a copy of .vercel/output by following its config.json. Vercel has no runner of its own for one.
import { AsyncLocalStorage } from 'node:async_hooks'
import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { getMimeType } from 'hono/utils/mime'
import { listen } from './listen.ts'

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'))
const isFile = (...path) => statSync(join(...path), { throwIfNoEntry: false })?.isFile()

const config = readJson('config.json')
if (config.version !== 3) throw new Error('This is not version 3 of the Build Output API')

const contexts = new AsyncLocalStorage()
globalThis[Symbol.for('@vercel/request-context')] = { get: () => contexts.getStore() }

/** As on Vercel, the function is behind a proxy that tells it of the visitor in headers. */
async function invoke(folder, request) {
  const { runtime, launcherType, handler } = readJson(folder, '.vc-config.json')
  if (!/^nodejs\d+\.x$/.test(runtime) || launcherType !== 'Nodejs') throw new Error('Not a Node function')
  const { fetch } = (await import(pathToFileURL(join(folder, handler)).href)).default
  const { protocol, host, pathname, search } = new URL(request.url)
  const headers = new Headers([...request.headers])
  headers.set('x-forwarded-proto', protocol.slice(0, -1))
  headers.set('x-forwarded-host', host)
  headers.set('x-real-ip', request.ip)
  headers.set('x-vercel-ip-country', 'US')
  const { method, body } = request
  const inner = new Request(`http://function.invalid${pathname}${search}`, {
    method,
    headers,
    body,
    duplex: 'half',
  })
  return contexts.run({ waitUntil() {} }, fetch, inner)
}

function fromFilesystem(path, request) {
  const name = decodeURIComponent(path)
  if (name.split(/[\\/]/).includes('..')) return undefined
  const folder = `${join('functions', name)}.func`
  if (isFile(folder, '.vc-config.json')) return invoke(folder, request)
  const file = [name, `${name}/index.html`].find((each) => isFile('static', each))
  if (!file) return undefined
  const headers = { 'content-type': getMimeType(file) ?? 'application/octet-stream', 'x-vercel-cache': 'HIT' }
  return new Response(readFileSync(join('static', file)), { headers })
}

async function route(request) {
  const { pathname } = new URL(request.url)
  const added = {}
  for (const { handle, src, dest, headers, caseSensitive, continue: goesOn, ...others } of config.routes) {
    if (Object.keys(others).length > 0) throw new Error(`This runner does not know ${Object.keys(others)}`)
    if (src && !new RegExp(`^(?:${src})$`, caseSensitive ? '' : 'i').test(pathname)) continue
    Object.assign(added, headers)
    if (goesOn) continue
    const response = await fromFilesystem(handle === 'filesystem' ? pathname : dest, request)
    if (!response) continue
    for (const [name, value] of Object.entries(added)) response.headers.set(name, value)
    return response
  }
  return new Response('NOT_FOUND', { status: 404 })
}

await listen(route)
