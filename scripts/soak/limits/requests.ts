// Limits that a request meets, tried over HTTP.
import { type Answer, FORM_TYPE, JSON_TYPE, multipart, MULTIPART_TYPE, type Question } from '../http.ts'
import { addPerson, PASSWORD, signIn } from '../people.ts'
import type { Server } from '../server.ts'
import { type Attempt, type Limit, outcome } from './limit.ts'

const MIB = 2 ** 20
const RESETS = 20

const letters = (size: number): string => 'a'.repeat(size)
const list = <Item>(length: number, item: (i: number) => Item): Item[] =>
  Array.from({ length }, (_, i) => item(i))

/** Makes each size once, so that making it is no part of what is timed. */
export function once<Made>(make: (size: number) => Made): (size: number) => Made {
  const made = new Map<number, Made>()
  return (size) => made.get(size) ?? made.set(size, make(size)).get(size)!
}

/** workerd hangs up as it refuses a large request, and the reset can overtake the answer. */
export async function sendLarge(server: Server, question: Question): Promise<Answer> {
  for (let left = RESETS; ; left--) {
    try {
      return await server.send({ ...question, isSlow: left < RESETS })
    } catch (error) {
      if (left === 0 || !/EPIPE|ECONNRESET/.test((error as NodeJS.ErrnoException).code ?? '')) throw error
    }
  }
}

function bodyLimits(server: Server): Limit[] {
  const post = (
    question: Omit<Question, 'path'>,
    make: (size: number) => string,
    isRight: (seen: Record<string, number>, size: number) => boolean,
    status: number,
    words: RegExp,
  ): Attempt => {
    const bodyOf = once((size) => Buffer.from(make(size)))
    return async (size: number) => {
      const answer = await sendLarge(server, { ...question, path: '/limit/body', body: bodyOf(size) })
      return outcome(
        answer,
        answer.status === 200 && isRight(JSON.parse(answer.text), size),
        answer.status === status && words.test(answer.text),
      )
    }
  }
  const bytes = (
    name: string,
    most: number,
    headers: Question['headers'],
    wrap: (text: string) => string,
  ): Limit[] => {
    const frame = wrap('').length
    return [false, true].map((isChunked) => ({
      name: `${name}, ${isChunked ? 'chunked' : 'of declared length'}`,
      most,
      bare: 100,
      attempt: post(
        { headers, isChunked },
        (size) => wrap(letters(size - frame)),
        ({ length }, size) => length === size - frame,
        413,
        /./,
      ),
    }))
  }
  const fields = (name: string, headers: Question['headers'], join: (names: string[]) => string): Limit => ({
    name,
    most: 1000,
    bare: 1,
    attempt: post(
      { headers },
      (size) => join(list(size, (i) => `f${i}`)),
      (seen, size) => seen.fields === size,
      400,
      /1000 fields/,
    ),
  })
  return [
    ...bytes('bytes of JSON', MIB, JSON_TYPE, (text) => `{"a":"${text}"}`),
    ...bytes('bytes of a form', MIB, FORM_TYPE, (text) => `a=${text}`),
    ...bytes('bytes of an upload', 10 * MIB, MULTIPART_TYPE, (text) =>
      multipart([['name="a"; filename="a"', text]]),
    ),
    fields('fields of JSON', JSON_TYPE, (names) => `{${names.map((name) => `"${name}":1`)}}`),
    fields('fields of a form', FORM_TYPE, (names) => names.join('=1&')),
    fields('fields of a multipart form', MULTIPART_TYPE, (names) =>
      multipart(names.map((name) => [`name="${name}"`, '1'])),
    ),
    {
      name: 'depth of JSON',
      most: 32,
      bare: 1,
      attempt: post(
        { headers: JSON_TYPE },
        (size) => '['.repeat(size) + ']'.repeat(size),
        ({ depth }, size) => depth === size,
        400,
        /32 deep/,
      ),
    },
  ]
}

function validationLimits(server: Server): Limit[] {
  const messages = (
    name: string,
    most: number,
    make: (size: number) => string[][],
    measure: (fields: Record<string, string[]>) => number,
  ): Limit => {
    const bodyOf = once((size) => JSON.stringify(make(size)))
    const attempt = async (size: number) => {
      const answer = await server.send({ path: '/limit/messages', headers: JSON_TYPE, body: bodyOf(size) })
      const seen = answer.status === 400 && measure(JSON.parse(answer.text).fields)
      return outcome(answer, seen === size, seen === most)
    }
    return { name, most, attempt, bare: 1, isAllRead: true }
  }
  return [
    messages(
      'validation: messages',
      100,
      (size) => list(size, (i) => [`f${i}`, 'bad']),
      (fields) => Object.keys(fields).length,
    ),
    messages(
      'validation: messages for a field',
      5,
      (size) => list(size, (i) => ['f', `bad ${i}`]),
      ({ f }) => f.length,
    ),
    messages(
      'validation: characters of a message',
      300,
      (size) => [['f', letters(size)]],
      ({ f }) => f[0].length,
    ),
    messages(
      'validation: characters of a name',
      300,
      (size) => [[letters(size), 'bad']],
      (fields) => Object.keys(fields)[0].length,
    ),
  ]
}

function peopleLimits(server: Server): Limit[] {
  // The user exists at every size, so only the limit can keep them out.
  const credential = (name: string, most: number, make: (size: number) => [string, string]): Limit => {
    const add = once((size) => addPerson(server, make(size)[0], { password: make(size)[1] }))
    const attempt = async (size: number) => {
      const id = await add(size)
      const answer = await signIn(server, ...make(size))
      return outcome(answer, answer.text.startsWith(`{"id":${id},`), answer.status === 401)
    }
    return { name, most, attempt }
  }
  return [
    credential('people: characters of a name', 254, (size) => [letters(size), PASSWORD]),
    credential('people: characters of a password', 256, (size) => [`user-${size}`, letters(size)]),
  ]
}

export function requestLimits(server: Server): Limit[] {
  let pages = 0
  return [
    {
      name: 'characters of a URL',
      most: 16_384,
      bare: 50,
      attempt: async (size: number) => {
        const length = size - `${server.url.origin}/limit/list//end`.length
        const answer = await server.send({
          path: `/limit/list/${letters((length - 1) % 2)}${'a/'.repeat((length - 1) >> 1)}a/end`,
        })
        return outcome(answer, answer.text === `{"length":${length}}`, answer.status === 414)
      },
    },
    ...bodyLimits(server),
    ...validationLimits(server),
    ...peopleLimits(server),
    {
      name: 'characters of Accept-Language',
      most: 512,
      bare: 6,
      attempt: async (size: number) => {
        const header = `${'zz,'.repeat(size / 3 - 1)}fr`.padStart(size, 'z')
        const answer = await server.send({ path: '/limit/language', headers: { 'accept-language': header } })
        return outcome(answer, answer.text === 'fr', answer.text === 'en')
      },
    },
    {
      name: 'bytes that HEAD measures',
      most: 16 * MIB,
      bare: 1,
      attempt: async (size: number) => {
        const answer = await server.send({ method: 'HEAD', path: `/limit/stream?size=${size}` })
        const length = answer.status === 200 && answer.headers['content-length']
        return outcome(answer, length === `${size}`, length === undefined)
      },
    },
    {
      name: 'cache: bytes of a page',
      most: MIB,
      bare: 1,
      isAllRead: true,
      attempt: async (size: number) => {
        const answer = await server.send({ path: `/limit/page/${++pages}?size=${size}` })
        const status = answer.text.length === size ? String(answer.headers['cache-status']) : ''
        return outcome(answer, status.endsWith('; stored'), status.includes('too large'))
      },
    },
  ]
}
