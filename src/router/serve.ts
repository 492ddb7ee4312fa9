import { withoutBody } from './head.ts'
import { MAX_URL, refer, type Referral } from './outcome.ts'
import { reparse, reply } from './reply.ts'
import { find, type Hit } from './table/find.ts'
import type { Table } from './table/table.ts'
import { targetOf } from './uri.ts'

/** What serving needs of a `Rotas()` instance. */
interface Served {
  table: Table
  /** Whether a route was registered for HEAD by name, and not through ALL. */
  isHead(route: number): boolean
  call(hit: Hit): unknown
}

function* hits({ table, isHead }: Served, method: string, uri: string): Generator<Hit> {
  const tried = new Set<number>()
  for (const asked of method === 'HEAD' ? ['HEAD', 'GET'] : [method]) {
    for (let hit = find(table, asked, uri); hit; hit = find(table, asked, uri, hit.rank + 1)) {
      if (tried.has(hit.route) || (asked === 'HEAD' && !isHead(hit.route))) continue
      tried.add(hit.route)
      yield hit
    }
  }
}

function referralResponse({ status, headers }: Referral): Response {
  return new Response(status === 405 ? 'Method Not Allowed' : null, { status, headers })
}

async function answer(served: Served, { method, url }: Request): Promise<Response> {
  if (url.length > MAX_URL) return new Response('URI Too Long', { status: 414 })
  const uri = targetOf(url)
  let matched = false
  try {
    for (const hit of hits(served, method, uri)) {
      matched = true
      const result = await served.call(hit)
      if (result !== reparse) return await reply(result)
    }
  } catch (error) {
    console.error(error)
    return new Response('Internal Server Error', { status: 500 })
  }
  const referral = matched ? undefined : refer(served.table, method, uri)
  return referral ? referralResponse(referral) : new Response('Not Found', { status: 404 })
}

/** Answers a request from a table of plain functions. */
export async function serve(served: Served, request: Request): Promise<Response> {
  const response = await answer(served, request)
  return request.method === 'HEAD' ? withoutBody(response) : response
}
