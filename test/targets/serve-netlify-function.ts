// Keeps Netlify's function warm between requests, as Netlify does and its local runner does not.
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { listen } from './listen.ts'

const { default: handler } = await import(
  pathToFileURL(resolve('.netlify/v1/functions/rotas/rotas.mjs')).href
)

await listen((request) => handler(request, { ip: request.ip, geo: {}, waitUntil() {} }))
