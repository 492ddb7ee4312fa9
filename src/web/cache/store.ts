// The two tiers: this isolate's memory, and the data centre's Cache API, which may be missing or keep nothing.
import { visitOf, type Web } from '../web.ts'
import { digest, type Entry, isFresh } from './entry.ts'
import type { Ledger } from './ledger.ts'
import { Memory } from './memory.ts'

const MEMORY_BYTES = 16 * 1024 * 1024
const NEWLINE = 10

export const memory = new Memory<Entry>(MEMORY_BYTES)

function headOf({ body: _body, checked: _checked, ...head }: Entry): string {
  return JSON.stringify(head)
}

function remember(key: string, entry: Entry): void {
  // A string may take two bytes a character, and each has some more to itself.
  memory.set(key, entry, entry.body.buffer.byteLength + 4 * headOf(entry).length)
}

/** The build is in the address, so no deployment sees another's entries, and their format is free to change. */
async function locate(web: Web<unknown>, key: string): Promise<[Cache, string] | undefined> {
  const { build } = visitOf(web).manifest
  if (!build || typeof caches === 'undefined') return undefined
  const [shelf, name] = await Promise.all([caches.open('rotas'), digest(new TextEncoder().encode(key))])
  return [shelf, new URL(`/${build}/${name}`, web.request.url).href]
}

async function fetchEntry(web: Web<unknown>, key: string): Promise<Entry | undefined> {
  const place = await locate(web, key)
  const found = await place?.[0].match(place[1])
  if (!found) return undefined
  const bytes = new Uint8Array(await found.arrayBuffer())
  const end = bytes.indexOf(NEWLINE)
  return { ...JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))), body: bytes.subarray(end + 1) }
}

async function putEntry(web: Web<unknown>, key: string, entry: Entry): Promise<void> {
  const place = await locate(web, key)
  if (!place) return
  const headers = { 'cache-control': `max-age=${Math.ceil((entry.expires - Date.now()) / 1000)}` }
  const bytes = await new Blob([headOf(entry), '\n', entry.body]).arrayBuffer()
  await place[0].put(place[1], new Response(bytes, { headers }))
}

/** A fresh entry from either tier. Without a request there is no host, and so no Cache API. */
export async function load(
  web: Web<unknown> | undefined,
  ledger: Ledger,
  key: string,
): Promise<Entry | undefined> {
  const near = memory.get(key)
  if (near && isFresh(near, ledger, Date.now())) return near
  const far = web && (await fetchEntry(web, key).catch(() => undefined))
  // Another request may have stored it in the meantime.
  const newer = memory.get(key)
  if (newer && isFresh(newer, ledger, Date.now())) return newer
  if (!far || !isFresh(far, ledger, Date.now())) return undefined
  remember(key, far)
  return far
}

/** Keeps an entry, unless it was invalidated while it was being made. Says whether it did. */
export function save(web: Web<unknown> | undefined, ledger: Ledger, key: string, entry: Entry): boolean {
  if (!isFresh(entry, ledger, Date.now())) return false
  remember(key, entry)
  web?.waitUntil(putEntry(web, key, entry).catch(() => {}))
  return true
}
