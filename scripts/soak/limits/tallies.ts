// Limits on how much builds up over many requests. Each is pressed with ten times what it allows.
import { heapOf } from '../heap.ts'
import { type Answer, cookiesOf } from '../http.ts'
import { addPerson, signIn } from '../people.ts'
import type { Server } from '../server.ts'
import { count, unless } from '../verdict.ts'
import type { Finding, Trial } from './limit.ts'
import { probe } from './probes.ts'

const MIB = 2 ** 20

/** The first guesses are judged, and the rest refused with no hashing. */
async function throttle(most: number, guess: (i: number) => Promise<Answer>): Promise<Finding> {
  const times: number[] = []
  const faults: string[] = []
  for (let i = 0; i < 10 * most; i++) {
    const start = performance.now()
    const { status } = await guess(i)
    times.push(performance.now() - start)
    faults.push(...unless(status === (i < most ? 401 : 429), `attempt ${i + 1} gave ${status}`))
  }
  const ratio = Math.min(...times.slice(-most)) / Math.min(...times.slice(0, most))
  return [`a refusal ×${ratio.toFixed(2)}`, [...faults, ...unless(ratio < 0.5, 'the refusal is slow')]]
}

/** Once a store is full, ten times as much again may add only half of what filling it did. */
async function store(server: Server, fill: () => Promise<unknown>): Promise<Finding> {
  const empty = (await heapOf(server)).live
  await fill()
  const full = (await heapOf(server)).live - empty
  for (let i = 0; i < 9; i++) await fill()
  const pressed = (await heapOf(server)).live - empty
  return [
    `holds ${full.toFixed(1)} MB, then ${pressed.toFixed(1)}`,
    unless(pressed < 1.5 * full, 'it keeps growing'),
  ]
}

/** The stores must still be empty, so these come before any other limit. */
export function storeTrials(server: Server): Trial[] {
  let pages = 0
  const fillPages = async (): Promise<void> => {
    for (let i = 0; i < 16; i++) await server.send({ path: `/limit/page/store-${++pages}?size=1000000` })
  }
  return [
    {
      name: 'template: compiled ones kept',
      most: 256,
      run: (most) => store(server, () => probe(server, 'templates')(most, 1)),
    },
    { name: 'cache: bytes of memory', most: 16 * MIB, run: () => store(server, fillPages) },
  ]
}

export function peopleTrials(server: Server): Trial[] {
  const guess = (name: string, client: string, cookie = ''): Promise<Answer> =>
    signIn(server, name, 'not the password', { 'cf-connecting-ip': client, cookie })

  /** A table that is filled from outside to just below its limit, and to ten times it, must be at it after one more row. */
  const table = async (
    most: number,
    fill: (rows: number) => Promise<unknown>,
    add: () => Promise<unknown>,
    rows: string,
  ): Promise<Finding> => {
    const kept: number[] = []
    for (const more of [most - 1, 9 * most]) {
      await fill(more)
      await add()
      kept.push((await server.query<{ n: number }>(`select count(*) as n from ${rows}`))[0].n)
    }
    // The attempts are pruned before the new one is added.
    const isKept = kept[0] === most && kept[1] >= most && kept[1] <= most * 1.001
    return [`keeps ${kept.map(count).join(', then ')}`, unless(isKept, 'that is not the limit')]
  }
  const series = 'with recursive n (i) as (select 1 union all select i + 1 from n where i < ?1)'

  return [
    {
      name: 'people: attempts on a name by a client',
      most: 5,
      run: (most) => throttle(most, () => guess('one', '192.0.2.1')),
    },
    {
      name: 'people: attempts by a client',
      most: 30,
      run: (most) => throttle(most, (i) => guess(`n${i}`, '192.0.2.2')),
    },
    {
      name: 'people: attempts on a name',
      most: 30,
      run: (most) => throttle(most, (i) => guess('two', `2001:db8:${i}::1`)),
    },
    {
      name: 'people: attempts by a known browser',
      most: 5,
      async run(most) {
        await addPerson(server, 'known')
        const cookie = cookiesOf(await signIn(server, 'known'))
        return throttle(most, (i) => guess('known', `198.51.100.${i}`, cookie))
      },
    },
    {
      name: 'people: sign-ins kept',
      most: 50,
      async run(most) {
        const id = await addPerson(server, 'busy')
        const fill = (rows: number): Promise<unknown> =>
          server.query(
            `${series} insert into _rotas_people_sign_ins (digest, person_id, expires_at) select hex(randomblob(16)), ?2, unixepoch() + 900 from n`,
            rows,
            id,
          )
        return table(
          most,
          fill,
          () => signIn(server, 'busy'),
          `_rotas_people_sign_ins where person_id = ${id}`,
        )
      },
    },
    {
      name: 'people: attempts kept',
      most: 100_000,
      async run(most) {
        await server.query('delete from _rotas_people_attempts')
        const fill = (rows: number): Promise<unknown> =>
          server.query(
            `${series} insert into _rotas_people_attempts (target, source, expires_at) select '', '', unixepoch() + 900 from n`,
            rows,
          )
        return table(most, fill, () => guess('three', '192.0.2.3'), '_rotas_people_attempts')
      },
    },
  ]
}
