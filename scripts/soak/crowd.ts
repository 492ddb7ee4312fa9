// Many clients at once, and what they have seen.
import { Books } from './books.ts'
import { type Answer, cookiesOf, type Question } from './http.ts'
import { addPerson, signIn } from './people.ts'
import type { Server } from './server.ts'

const CLIENTS = 32

export const SITES = [
  { title: 'north', host: 'north.example', site: '' },
  { title: 'south', host: 'south.example', site: 'south.example' },
]
export type Site = (typeof SITES)[number]

/** One client's next piece of business. No other turn has its token. */
export interface Turn {
  crowd: Crowd
  token: string
  site: Site
  /** Gives nothing for a 5xx or a broken connection, which it records. */
  ask(question: Question, site?: Site): Promise<Answer | undefined>
  /** Records an answer that is not the one for this turn's request. */
  expect(answer: Answer, status: number, text?: string): boolean
}

export type Errand = (turn: Turn) => Promise<unknown>

export class Crowd {
  readonly books: Books
  readonly people: { site: Site; name: string; cookie: string; isClerk: boolean }[] = []
  readonly urls = new Set<string>()
  /** Requests that got a 5xx or no answer. */
  readonly failed: string[] = []
  /** Answers that are not their request's own. */
  readonly wrong: string[] = []
  /** Pages that lack a write which had been acknowledged. */
  readonly stale: string[] = []
  /** Errors that the cache stored or served. */
  readonly cachedErrors: string[] = []
  sent = 0
  hits = 0
  readonly #server: Server
  #turns = 0
  #seed = 1

  constructor(server: Server) {
    this.#server = server
    this.books = new Books(server)
  }

  /** Opens the accounts, and signs in two clerks and a guest on each site. */
  static async gather(server: Server): Promise<Crowd> {
    const crowd = new Crowd(server)
    await crowd.books.open()
    for (const site of SITES) {
      for (const role of ['clerk-1', 'clerk-2', 'guest']) {
        const [name, isClerk] = [`${site.title}-${role}`, role !== 'guest']
        const id = await addPerson(server, name, site)
        if (isClerk) await server.query("insert into _rotas_people_keys values (?, 'Clerk')", id)
        const cookie = cookiesOf(await signIn(server, name, undefined, { host: site.host }))
        crowd.people.push({ site, name, cookie, isClerk })
      }
    }
    return crowd
  }

  /** A whole number below `bound`, from a seeded sequence. */
  random(bound: number): number {
    this.#seed = (this.#seed * 48_271) % 2_147_483_647
    return this.#seed % bound
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.random(items.length)]
  }

  /** Keeps every client busy until `next` has no more to do. */
  async run(next: () => Errand | undefined): Promise<void> {
    const client = async (): Promise<void> => {
      for (let errand; (errand = next());) await errand(this.turn())
    }
    await Promise.all(Array.from({ length: CLIENTS }, client))
  }

  turn(): Turn {
    const token = `t${++this.#turns}x`
    const own = this.pick(SITES)
    let path = ''
    return {
      crowd: this,
      token,
      site: own,
      ask: (question, site = own) => ((path = question.path), this.#ask(question, site)),
      expect: (answer, status, text) => {
        const isRight = answer.status === status && (text === undefined || answer.text === text)
        if (!isRight)
          this.wrong.push(
            `${path.slice(0, 80)} gave ${answer.status} ${answer.text.slice(0, 150)}, not ${status} ${text ?? ''}`,
          )
        return isRight
      },
    }
  }

  async #ask(question: Question, { host }: Site): Promise<Answer | undefined> {
    const mark = String(++this.sent)
    const name = `${host}${question.path.slice(0, 120)}`
    this.urls.add(name)
    let answer: Answer
    try {
      answer = await this.#server.send({
        ...question,
        headers: { host, 'x-token': mark, ...question.headers },
      })
    } catch (error) {
      return void this.failed.push(`${name}: ${error}`)
    }
    const { status, headers } = answer
    // 414 is answered before any middleware.
    if (headers['x-token'] !== mark && status !== 414)
      this.wrong.push(`${name} gave ${status} with the mark of request ${headers['x-token']}, not ${mark}`)
    const cached = /; (hit|stored)$/.exec(String(headers['cache-status']))?.[1]
    if (cached === 'hit') this.hits++
    if (cached && status >= 400) this.cachedErrors.push(`${name} gave ${status}, ${cached}`)
    return status < 500 ? answer : void this.failed.push(`${name} gave ${status}`)
  }
}
