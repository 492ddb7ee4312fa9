// Which language a request is answered in, and what its response says of that.
import { editable } from '../headers.ts'
import type { Front } from '../manifest.ts'
import type { User } from '../types.ts'
import type { Visit } from '../visit.ts'
import { LANGUAGE_COOKIE } from './cookie.ts'
import { closest, negotiate } from './negotiate.ts'
import type { Languages } from './vocabulary.ts'

const COOKIE = /* @__PURE__ */ new RegExp(`(?:^|;) *${LANGUAGE_COOKIE}=([\\w-]{2,20})(\\.user)? *(?:;|$)`)
const YEAR = 365 * 86_400

/** One request's language. */
export class Choice {
  tag!: string
  /** Whether the response depends on it. */
  isUsed = false
  readonly languages: Languages
  readonly #visit: Visit
  #isOwn = false
  #isRemembered = false

  constructor(visit: Visit, languages: Languages) {
    this.#visit = visit
    this.languages = languages
    const { tags } = languages
    if (tags.length === 1) {
      this.tag = tags[0]
      return
    }
    const [, wanted, isUsers] = COOKIE.exec(visit.request.headers.get('cookie') ?? '') ?? []
    const chosen = wanted && closest(tags, wanted)
    this.#isOwn = !!chosen && !isUsers
    this.#isRemembered = !!chosen
    this.#switchTo(chosen || this.#negotiate())
  }

  use(): string {
    this.isUsed = true
    return this.tag
  }

  /** The visitor's own choice, or none. Gives false, and changes nothing, for a language that the site lacks. */
  choose(wanted: unknown): boolean {
    const tag = typeof wanted === 'string' && wanted.length <= 35 && closest(this.languages.tags, wanted)
    if (!tag && wanted !== null) return false
    this.#isOwn = !!tag
    this.#setCookie(tag || '', tag ? YEAR : 0)
    this.#switchTo(tag || this.#negotiate())
    return true
  }

  /** Follows a user who has been looked up anyway. The cookie takes that language to pages that look up nobody. */
  follow({ language }: User): void {
    const { tags } = this.languages
    const tag = typeof language === 'string' && tags.length > 1 && closest(tags, language)
    if (!tag || this.#isOwn || (this.#isRemembered && tag === this.tag)) return
    this.#setCookie(`${tag}.user`)
    // Half of the page may have been written.
    if (!this.isUsed) this.#switchTo(tag)
  }

  /** A response that never used the language says nothing of it, so that a CDN can still keep one copy. */
  label(response: Response): Response {
    const stored = response.headers.get('content-language')
    if (!(this.isUsed || stored) || response.status === 101) return response
    const labelled = editable(response)
    const { headers } = labelled
    if (!stored) headers.set('content-language', this.tag)
    const varied = (headers.get('vary') ?? '').toLowerCase().split(/\s*,\s*/)
    if (this.languages.tags.length > 1 && !varied.includes('*')) {
      for (const name of ['Accept-Language', 'Cookie'])
        if (!varied.includes(name.toLowerCase())) headers.append('vary', name)
    }
    return labelled
  }

  #negotiate(): string {
    const { request } = this.#visit
    const { tags, countries } = this.languages
    return negotiate(tags, request.headers.get('accept-language') ?? '', () => {
      const country = countries && (request as { cf?: { country?: unknown } }).cf?.country
      return typeof country === 'string' && Object.hasOwn(countries!, country)
        ? countries![country]
        : undefined
    })
  }

  #switchTo(tag: string): void {
    this.tag = tag
    this.#visit.variant = `${this.#visit.site} ${tag}`
  }

  #setCookie(value: string, seconds?: number): void {
    const { request, web } = this.#visit
    const age = seconds === undefined ? '' : `; Max-Age=${seconds}`
    const secure = request.url.startsWith('https:') ? '; Secure' : ''
    this.#visit.isPersonal = true
    web.headers.append(
      'set-cookie',
      `${LANGUAGE_COOKIE}=${value}${age}; Path=/; HttpOnly; SameSite=Lax${secure}`,
    )
  }
}

export function choiceOf(visit: Visit): Choice {
  const { languages } = visit.manifest
  if (!languages)
    throw new TypeError(
      "This site has no languages; add vocabulary/en.json, or languages: ['en'] to its rotas.config.ts",
    )
  return (visit.choice ??= new Choice(visit, languages))
}

/** Chooses before any handler runs, as the language is part of a cached page's key. */
export const chooseLanguage: Front = (visit) => void choiceOf(visit)
