import { openAsBlob } from 'node:fs'
import { join } from 'node:path'
import { workerFirst } from '../web/worker-first.ts'
import { type Located, locator } from './locate.ts'
import type { Statics } from './site.ts'

interface Assets {
  /** What the app gets as `env.ASSETS`. */
  binding: { fetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response> }
  /** The answer that Cloudflare would give without running the app, if it would give one. */
  answerFirst(request: Request): Promise<Response> | undefined
}

function isFresh({ headers }: Request, etag: string): boolean {
  const tags = headers.get('if-none-match')?.split(',') ?? []
  return tags.some((tag) => [etag, `W/${etag}`].includes(tag.trim()))
}

export function createAssets(statics: Statics, folder: string): Assets {
  const locate = locator(statics)
  const isAppFirst = workerFirst(statics.appFirst)

  async function answer(request: Request, located: Located | undefined): Promise<Response> {
    if (!located) return new Response(null, { status: 404 })
    if ('location' in located)
      return new Response(null, { status: located.status, headers: { location: located.location } })
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return new Response(null, { status: 405, headers: { allow: 'GET, HEAD' } })
    const { hash, size } = located.asset
    const headers = new Headers({ etag: `"${hash}"`, ...located.asset.headers })
    if (isFresh(request, headers.get('etag')!)) return new Response(null, { status: 304, headers })
    headers.set('content-length', String(size))
    const body = request.method === 'GET' ? (await openAsBlob(join(folder, hash))).stream() : null
    return new Response(body, { headers })
  }

  return {
    binding: {
      async fetch(input, init) {
        const request = new Request(input, init)
        return answer(request, locate(new URL(request.url)))
      },
    },
    answerFirst(request) {
      const url = new URL(request.url)
      const located = isAppFirst(url.pathname) ? undefined : locate(url)
      return located && !located.asset?.guarded ? answer(request, located) : undefined
    },
  }
}
