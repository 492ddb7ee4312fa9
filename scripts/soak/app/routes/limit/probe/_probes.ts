// Limits that code meets, and not a request. Each probe gives back the size that it saw work, or throws.
import type { Web } from 'rotas'
import { cache } from 'rotas/cache'
import { fill } from 'rotas/cosmo'
import { lua } from 'rotas/router'

interface Probe<Input> {
  make(size: number): Input
  run(input: Input, web: Web): unknown
}

function probe<Input>(make: Probe<Input>['make'], run: Probe<Input>['run']): Probe<Input> {
  return { make, run }
}

const letters = (size: number): string => 'a'.repeat(size)
const upTo = (size: number): number[] => Array.from({ length: size }, (_, i) => i + 1)

let serial = 0
/** Eight characters that no earlier call gave, so that no cache of parsed text can answer. */
const fresh = (): string => String(++serial).padStart(8, '0')

function refuse(reason: string): never {
  throw new Error(reason)
}

export const probes: Record<string, { make(size: number): unknown; run(input: never, web: Web): unknown }> = {
  cookie: probe(
    (size) => letters(size - 2),
    (value, web) => {
      web.setCookie('c', value)
      const [line] = web.headers.getSetCookie()
      web.headers.delete('set-cookie')
      return line.indexOf(';')
    },
  ),

  source: probe(
    (size) => '<b>$a</b>.'.repeat(Math.floor((size - 8) / 10)) + letters((size - 8) % 10),
    (source) => fill(fresh() + source, { a: 'xy' }).length,
  ),
  // Loops that print nothing, 2,000 steps at a time.
  steps: probe(
    (size) => ({ outer: upTo(size / 2000), inner: upTo(1000) }),
    (data) => fill('$outer[[.$inner[[]]]]', data).length * 2000,
  ),
  output: probe(
    (size) => ({ rows: upTo(Math.floor(size / 100)), row: letters(100), rest: letters(size % 100) }),
    (data) => fill('$rows[[$row]]$rest', data).length,
  ),
  nesting: probe(
    (size) => upTo(size).reduce((inner) => `$one[[.${inner} ]]`, ''),
    (source) => (fill(fresh() + source, { one: [{}] }).length - 8) / 2,
  ),
  // As many values as the characters can spell, since each takes memory once it is compiled.
  templates: probe(upTo, (all) => all.map(() => fill(fresh() + '$a'.repeat(100), {})).length),

  // Each of 100 starts takes a step for every character that follows, and only the last one matches.
  luaSteps: probe(
    (size) => ({ size, matcher: lua(`${letters(98)}b`), text: `${letters(size / 100)}b` }),
    ({ size, matcher, text }) => (matcher.match(text) ? size : refuse('no match')),
  ),
  luaItems: probe(letters, (source) => String(lua(source).match(source)?.[0]).length),

  value: probe(letters, async (text, { models }) => {
    await models.link.upsert({ id: 2, text })
    return (await models.link.find(2))?.text?.length
  }),
  year: probe(Number, async (year, { models }) => {
    const row = await models.link.upsert({ id: 3, day: new Date(Date.UTC(year, 5)) })
    return row.day?.getUTCFullYear()
  }),
  condition: probe(Number, async (depth, { models }) => {
    return (
      depth * (await models.link.count(`${'('.repeat(depth)}id = 1${')'.repeat(depth)} and id < ${fresh()}0`))
    )
  }),
  // A comparison of two columns binds nothing, so each adds the same to the SQL.
  sql: probe(
    (size) => ({ size, condition: `${'id = link_id or '.repeat(size / 35)}id = ` }),
    async ({ size, condition }, { models }) => size * (await models.link.count(`${condition}-${fresh()}`)),
  ),
  like: probe(
    (size) => 'first'.padEnd(size, '%'),
    async (pattern, { models }) => pattern.length * (await models.link.count('text like ?', [pattern])),
  ),
  order: probe(
    (size) => `id${' '.repeat(size - 6)}desc`,
    async (order, { models }) => order.length * (await models.wide.findAll({ order })).length,
  ),
  pageOrder: probe(
    (size) => [...upTo(size - 1).map((i) => `c${1 + ((i - 1) % 12)}`), 'id'],
    async (columns, { models }) =>
      columns.length * (await models.wide.findPage({ order: columns.join(), count: 1 })).rows.length,
  ),
  include: probe(
    (size) => Array(size).fill('up').join('.'),
    async (path, { models }) =>
      JSON.stringify(await models.link.find(1, { include: [path as 'up'] })).split('"up"').length - 1,
  ),
  list: probe(upTo, async (ids, { models }) => ids.length * (await models.wide.count('id in ?', [ids]))),
  rows: probe(
    (size) => upTo(size).map((c1) => ({ c1 })),
    async (rows, { models }) => {
      await models.wide.insertAll(rows)
      return models.wide.deleteAll('id > 1')
    },
  ),

  cachedValue: probe(
    (size) => letters(size - 2),
    async (value, web) => {
      const key = fresh()
      await cache.get(web, key)
      await cache.set(web, key, value)
      return ((await cache.get<string>(web, key)) ?? refuse('not kept')).length + 2
    },
  ),
  ttl: probe(Number, async (ttl, web) => {
    const key = fresh()
    await cache.set(web, key, ttl, { ttl })
    return cache.get(web, key)
  }),
  // A value outlives as many invalidations of other names as are kept.
  invalidations: probe(upTo, async (all, web) => {
    const key = fresh()
    await cache.set(web, key, all.length)
    for (let at = 0; at < all.length; at += 50) await cache.invalidate(web, all.slice(at, at + 50).map(fresh))
    return (await cache.get(web, key)) ?? refuse('not kept')
  }),
  formatters: probe(upTo, (all, web) => {
    const { NumberFormat } = Intl
    const options = all.map(() => ({ numberingSystem: fresh() }))
    let made = 0
    Intl.NumberFormat = new Proxy(NumberFormat, {
      construct: (Kind, given) => (made++, new Kind(...given)),
    })
    try {
      for (const each of [...options, options[0]]) web.format.number(1, each)
    } finally {
      Intl.NumberFormat = NumberFormat
    }
    return made > all.length ? refuse('not kept') : made
  }),
}
