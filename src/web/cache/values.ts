import { visitOf, type Web } from '../web.ts'
import { type Caller, placeOf } from './caller.ts'
import { MOST_BYTES } from './entry.ts'
import { record } from './invalidate.ts'
import { databaseOf, type Ledger, ledgerOf } from './ledger.ts'
import { checkName, EVERY_SITE, nameIn, namesOf } from './names.ts'
import { checkKeys, listOf, millisecondsOf, type ValueOptions } from './options.ts'
import { readFromPrimary } from './primary.ts'
import { isCurrent } from './recent.ts'
import { load, memory, save } from './store.ts'

/** For each caller's misses, the ledger's version then, or null if the ledger could not be read. */
const misses = new WeakMap<Caller, Map<string, number | null>>()

/** A job that names no site has the values of the default one. */
function ownerOf(caller: Caller): ReturnType<typeof placeOf> {
  const { web, site } = placeOf(caller)
  return { web, site: site === EVERY_SITE ? '' : site }
}

function keyOf(web: Web<unknown> | undefined, ledger: Ledger, site: string, key: string): string {
  return JSON.stringify([ledger.id, site, web ? visitOf(web).variant : site, key])
}

export async function get<Value = unknown>(caller: Caller, key: string): Promise<Value | undefined> {
  const { web, site } = ownerOf(caller)
  checkName(key)
  const ledger = ledgerOf(caller.env)
  const now = Date.now()
  const isUsable = (web ? isCurrent(web, ledger, now) : ledger.isRecent(now)) || (await ledger.renew())
  const entry = isUsable && (await load(web, ledger, keyOf(web, ledger, site, key)))
  if (entry) return JSON.parse(new TextDecoder().decode(entry.body))

  if (web) readFromPrimary(web)
  const missed = misses.get(caller) ?? new Map()
  if (!missed.has(key)) misses.set(caller, missed.set(key, isUsable ? ledger.version : null))
  return undefined
}

function encode(key: string, value: unknown): Uint8Array<ArrayBuffer> {
  const text = value instanceof Promise ? undefined : JSON.stringify(value)
  if (text === undefined)
    throw new TypeError(`The value for ${key} is not JSON; await a promise, and store null for nothing`)
  return new TextEncoder().encode(text)
}

export async function set(
  caller: Caller,
  key: string,
  value: unknown,
  options: ValueOptions = {},
): Promise<void> {
  const { web, site } = ownerOf(caller)
  checkKeys('options', options, ['ttl', 'tags'])
  const names = namesOf(site, [key, ...listOf('tags', options.tags)])
  const expires = Date.now() + millisecondsOf(options.ttl)
  const body = encode(key, value)
  const ledger = ledgerOf(caller.env)

  // After a miss this fills the gap, as of the miss. Otherwise it replaces what other isolates may hold.
  let version = misses.get(caller)?.get(key)
  misses.get(caller)?.delete(key)
  if (version === null) return
  version ??= databaseOf(caller.env) ? await record(caller, web, [nameIn(site, key)]) : ledger.version
  const place = keyOf(web, ledger, site, key)
  if (body.length > MOST_BYTES) memory.delete(place)
  else save(web, ledger, place, { version, names, expires, body })
}
