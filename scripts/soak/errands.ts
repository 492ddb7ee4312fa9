// What well-behaved clients do. Each knows the whole of the answer that is its own.
import { ACCOUNTS } from './books.ts'
import { type Errand, SITES, type Turn } from './crowd.ts'
import { type Answer, cookiesOf, FORM_TYPE, JSON_TYPE, multipart, MULTIPART_TYPE } from './http.ts'

const GREETINGS = { en: 'Hello', fr: 'Bonjour' }
type Language = keyof typeof GREETINGS
const LANGUAGES: Language[] = ['en', 'fr']

function laidOut(title: string, language: Language, content: string): string {
  return `<html lang="${language}"><title>${title}</title>${content}</html>\n`
}

/** One account's page, as one visitor asks for it. */
export interface Statement {
  kind: 'fresh' | 'kept' | 'careful'
  account: number
  token: string
  site: Turn['site']
  language: Language
  fill: number
  visitor?: { name: string; cookie: string }
}

export function statementOf({ crowd, token, site }: Turn, kind: Statement['kind']): Statement {
  const [account, language] = [1 + crowd.random(ACCOUNTS), crowd.pick(LANGUAGES)]
  return { kind, account, token, site, language, fill: crowd.random(16_000) }
}

export async function read({ crowd, ask, expect }: Turn, page: Statement): Promise<Answer | undefined> {
  const { kind, account, token, site, language, fill, visitor } = page
  const path = `/bank/account/${account}/${kind}/${token}?fill=${fill}`
  const least = crowd.books.movesOf(site.site, account)
  const answer = await ask(
    { path, headers: { 'accept-language': language, ...(visitor && { cookie: visitor.cookie }) } },
    site,
  )
  if (!answer) return undefined
  const moves = Number(/<b>(\d+)/.exec(answer.text)?.[1])
  const greeting = `${GREETINGS[language]}, ${visitor?.name ?? 'nobody'}`
  const content = `<h1>account-${account}</h1><p>${greeting}: ${token}, account-${account}</p><b>${moves}</b>${'.'.repeat(fill)}\n\n\n`
  expect(answer, 200, laidOut(site.title, language, content))
  // There is one isolate, so the cache owes every client a write as soon as it is acknowledged. Nothing invalidates a careful page.
  if (moves < least && kind !== 'careful')
    crowd.stale.push(`${path} shows ${moves} transfers, after ${least} were acknowledged`)
  return answer
}

export const echo: Errand = async ({ token, site, ask, expect }) => {
  const answer = await ask({ path: `/bank/echo/${token}%20%C3%A9?q=${token}` })
  if (answer) expect(answer, 200, JSON.stringify({ site: site.site, token: `${token} é`, q: token }))
}

export const greet: Errand = async ({ crowd, token, site, ask, expect }) => {
  const language = crowd.pick(LANGUAGES)
  const answer = await ask({
    path: `/bank/greet/${token}%3C?q=${token}`,
    headers: { 'accept-language': language },
  })
  const content = `<p>${GREETINGS[language]}, ${token}&lt;</p><i>${token} ${token}&lt;</i>\n`
  if (answer) expect(answer, 200, laidOut(site.title, language, content))
}

export const fresh: Errand = (turn) => read(turn, statementOf(turn, 'fresh'))

/** Several clients ask at once for a new page. */
export const kept: Errand = (turn) => {
  const page = statementOf(turn, 'kept')
  return Promise.all([read(turn, page), read(turn, page)])
}

/** A few pages that everybody reads, on both sites and in both languages, while transfers invalidate them. */
export const popular: Errand = (turn) =>
  read(turn, { ...statementOf(turn, 'kept'), account: 1 + turn.crowd.random(3), token: 'popular', fill: 0 })

/** Takes a signed cookie, which must hold on its own site only, and must not show in anybody else's page. */
export const visit: Errand = async (turn) => {
  const { crowd, token, site, ask, expect } = turn
  const first = await ask({ path: `/bank/visit/${token}` })
  if (!first || !expect(first, 200, JSON.stringify({ token, was: null }))) return
  const [cookie, where] = [cookiesOf(first), crowd.pick(SITES)]
  const again = await ask({ path: `/bank/visit/${token}2`, headers: { cookie } }, where)
  if (again) expect(again, 200, JSON.stringify({ token: `${token}2`, was: where === site ? token : null }))
  if (crowd.random(8) > 0) return
  const page = statementOf(turn, 'kept')
  for (const visitor of [{ name: token, cookie }, undefined, { name: token, cookie }])
    await read(turn, { ...page, visitor })
}

export const desk: Errand = async ({ crowd, token, site, ask, expect }) => {
  const person = crowd.pick(crowd.people)
  const answer = await ask({
    path: `/bank/desk/${token}`,
    headers: { cookie: person.cookie, accept: 'application/json' },
  })
  if (!answer) return
  if (person.site !== site) expect(answer, 401)
  else if (person.isClerk) expect(answer, 200, JSON.stringify({ token, user: person.name }))
  else expect(answer, 403)
}

export const upload: Errand = async ({ crowd, token, ask, expect }) => {
  const text = token.repeat(1 + crowd.random(500))
  const body = multipart([['name="file"; filename="a.txt"', text]])
  const answer = await ask({ path: `/bank/upload/${token}`, headers: MULTIPART_TYPE, body })
  if (answer) expect(answer, 200, JSON.stringify({ token, text }))
}

function idOf({ text }: Answer): number {
  return Number(/"id":(\d+)/.exec(text)?.[1])
}

export const transfer: Errand = async ({ crowd, token, site, ask, expect }) => {
  const payer = crowd.random(ACCOUNTS)
  const payee = (payer + 1 + crowd.random(ACCOUNTS - 1)) % ACCOUNTS
  const order = { payer: payer + 1, payee: payee + 1, amount: 1 + crowd.random(400) }
  const answer = await ask({
    path: `/bank/transfer/${token}`,
    headers: JSON_TYPE,
    body: JSON.stringify(order),
  })
  if (!answer) return crowd.books.doubts++
  if (answer.status === 409 && expect(answer, 409, JSON.stringify({ token })))
    return crowd.books.refuse(token)
  const made = { id: idOf(answer), token }
  if (expect(answer, 200, JSON.stringify(made)))
    crowd.books.acknowledge('transfer', { ...made, site: site.site, ...order })
}

export const note: Errand = async ({ crowd, token, site, ask, expect }) => {
  const text = `'${token}" & é`
  const answer = await ask({
    path: `/bank/note/${token}`,
    headers: FORM_TYPE,
    body: `${new URLSearchParams({ text })}`,
  })
  if (!answer) return crowd.books.doubts++
  const made = { id: idOf(answer), token }
  if (expect(answer, 200, JSON.stringify(made)))
    crowd.books.acknowledge('note', { ...made, site: site.site, text })
}

/** A list in which each errand stands as often as its share. */
export function mix(...shares: [Errand, number][]): Errand[] {
  return shares.flatMap(([errand, share]) => Array<Errand>(share).fill(errand))
}
