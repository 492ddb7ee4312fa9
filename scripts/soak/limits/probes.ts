// Limits that an app's code meets. The code is in app/routes/limit/probe/.
import type { Server } from '../server.ts'
import { type Attempt, type Limit, outcome } from './limit.ts'

/** `refusal` is what the probe's error must say. */
export function probe(server: Server, name: string, refusal?: RegExp): Attempt {
  return async (size, times) => {
    const answer = await server.send({
      method: 'POST',
      path: `/limit/probe/${name}?size=${size}&times=${times}`,
    })
    return outcome(
      answer,
      answer.text === `{"size":${size}}`,
      answer.status === 200 && !!refusal?.test(answer.text),
    )
  }
}

export function probeLimits(server: Server): Limit[] {
  const limit = (
    name: string,
    most: number,
    code: string,
    refusal?: RegExp,
    more?: Partial<Limit>,
  ): Limit => ({
    name,
    most,
    attempt: probe(server, code, refusal),
    isRepeated: true,
    ...more,
  })
  return [
    limit('bytes of a cookie', 4096, 'cookie', /4096 bytes/),
    limit('template: characters of source', 250_000, 'source', /limits\.size/),
    limit('template: steps', 5_000_000, 'steps', /limits\.steps/, { near: [4_900_000, 5_100_000] }),
    limit('template: characters of output', 8_000_000, 'output', /limits\.output/),
    limit('template: nesting', 200, 'nesting', /200 deep/),
    limit('Lua pattern: steps', 200_000, 'luaSteps', /no match/, { near: [190_000, 220_000] }),
    limit('Lua pattern: items', 1000, 'luaItems', /1000 items/),
    limit('mapper: bytes of a value', 2_000_000, 'value', /2,?000,?000/),
    limit('mapper: year of a date', 9999, 'year', /9999/),
    limit('mapper: nesting of a condition', 20, 'condition', /20 levels/),
    limit('mapper: bytes of SQL', 100_000, 'sql', /100,000 bytes/, {
      near: [98_000, 104_000],
      isAllRead: true,
    }),
    limit('mapper: bytes of a like pattern', 50, 'like', /50 bytes/),
    limit('mapper: characters of order', 1000, 'order', /order/),
    limit('mapper: columns that order a page', 12, 'pageOrder', /12 columns/),
    limit('mapper: levels of include', 5, 'include', /5 deep/),
    limit('mapper: items of a list (no limit)', 100_000, 'list', undefined, { isOpen: true }),
    limit('mapper: rows of insertAll (no limit)', 50_000, 'rows', undefined, { isOpen: true }),
    limit('cache: bytes of a value', 2 ** 20, 'cachedValue', /not kept/, { isAllRead: true }),
    limit('cache: seconds of ttl', 365 * 86_400, 'ttl', /ttl/),
    limit('cache: invalidated names kept', 1000, 'invalidations', /not kept/, { isAllRead: true }),
    limit('languages: formatters kept', 100, 'formatters', /not kept/, { isAllRead: true }),
  ]
}
