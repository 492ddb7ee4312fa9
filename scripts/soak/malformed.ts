// Requests that are wrong in some way, each with the status that the manual promises.
import type { Errand } from './crowd.ts'
import { FORM_TYPE, JSON_TYPE, multipart, MULTIPART_TYPE, type Question } from './http.ts'

type Case = [status: number, route: string, rest: Omit<Question, 'path'> & { tail?: string }]

const ORDER = '{"payer":1,"payee":2,"amount":3}'
const FILE = multipart([['name="file"; filename="a"', 'text']])

const CASES: Case[] = [
  [200, 'echo', { tail: '%F0%27%a%?q=%&&=&%00' }],
  [200, 'echo', { tail: '%ED%A0%80%00%2F?__proto__=a&__proto__=b&constructor[x]=1' }],
  [200, 'echo', { method: 'HEAD', tail: '%', headers: { range: 'bytes=z', 'if-none-match': '"' } }],
  [
    200,
    'greet',
    { headers: { 'accept-language': ';;q=x,fr-\xff;q=9,-,en-a-b', cookie: 'rotas_language=%' } },
  ],
  [200, 'visit', { headers: { cookie: 'visitor=root..AAAA; =; ;visitor' } }],
  [200, 'visit', { headers: { cookie: 'visitor=%E0%A4.99999999999999999999.\xfe"' } }],
  [308, 'echo', { tail: '%zz/' }],
  [404, 'account/99999999999999999999/kept', {}],
  [404, 'account/-1e3/fresh', {}],
  [404, '..%2F..%5Cdesk', {}],
  [404, '/'.repeat(300), {}],
  [405, 'echo', { method: 'PROPFIND' }],
  [414, 'echo', { tail: `?${'a'.repeat(17_000)}` }],
  [401, 'desk', { headers: { accept: 'application/json', cookie: 'rotas_sign_in=%00\xff' } }],
  [302, 'desk', { tail: '%0D%0A%', headers: { cookie: `rotas_sign_in=${'A'.repeat(43)}` } }],
  [403, 'transfer', { headers: { ...JSON_TYPE, origin: 'null' }, body: ORDER }],
  [403, 'transfer', { headers: { ...JSON_TYPE, origin: 'http://[' }, body: ORDER }],
  [400, 'transfer', { headers: JSON_TYPE, body: ORDER.slice(0, -4) }],
  [400, 'transfer', { headers: JSON_TYPE, body: 'null' }],
  [400, 'transfer', { headers: JSON_TYPE, body: '{"payer":[],"payee":"\\ud800","amount":1e999}' }],
  [400, 'transfer', { headers: JSON_TYPE, body: `{"__proto__":${ORDER}}` }],
  [400, 'transfer', { headers: JSON_TYPE, body: Buffer.from([0x22, 0xc3, 0x28, 0x22]) }],
  [400, 'transfer', { headers: JSON_TYPE, body: '['.repeat(5000), isChunked: true }],
  [400, 'transfer', { headers: FORM_TYPE, body: 'payer[0][x]=1&payer.=2&payee=%&amount=0x10' }],
  [413, 'transfer', { headers: { ...JSON_TYPE, 'content-length': '9999999' }, body: ORDER }],
  [415, 'transfer', { headers: { 'content-type': ';;/' }, body: ORDER }],
  [415, 'transfer', { headers: { 'content-type': 'application/json; charset=x' }, body: ORDER }],
  [415, 'transfer', { headers: { ...JSON_TYPE, 'content-encoding': 'gzip' }, body: ORDER }],
  [400, 'note', { headers: FORM_TYPE, body: 'text=+++' }],
  [400, 'note', { headers: FORM_TYPE, body: 'text=a&text=b&text[toString]=c' }],
  [400, 'note', { headers: JSON_TYPE, body: '{"text":{"toString":1}}' }],
  [400, 'note', { headers: FORM_TYPE, body: `text=a${'&b'.repeat(2000)}` }],
  [400, 'upload', { headers: MULTIPART_TYPE, body: FILE.slice(0, -9) }],
  [400, 'upload', { headers: MULTIPART_TYPE, body: multipart([['', 'text']]) }],
  [400, 'upload', { headers: { 'content-type': 'multipart/form-data' }, body: FILE }],
]

export const malformed: Errand = async ({ crowd, token, ask, expect }) => {
  const [status, route, { tail = '', ...question }] = crowd.pick(CASES)
  const answer = await ask({ ...question, path: `/bank/${route}/${token}${tail}` })
  if (!answer) return
  expect(answer, status)
  if (route === 'visit') expect(answer, status, JSON.stringify({ token, was: null }))
  if (question.body) crowd.books.refuse(token)
}
