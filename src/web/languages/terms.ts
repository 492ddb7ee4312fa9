// `l` and `L`: a request's terms, from the nearest vocabulary that has each.
import { plainArguments } from '../views/arguments.ts'
import { MOUNT, visitOf, type Web } from '../web.ts'
import { choiceOf } from './choice.ts'
import { type Format, formatIn } from './format.ts'
import { phrase, type Values } from './phrase.ts'
import type { Translate } from './types.ts'
import type { Term, Vocabulary } from './vocabulary.ts'

export const IS_TERMS = Symbol()

/** Nearest first. `page` names the view that asks, which may be a partial or a layout of the route's. */
function vocabulariesOf(web: Web, page: string | undefined): Vocabulary[] {
  const { route, manifest } = visitOf(web)
  const { pages, site, applications } = manifest.languages!
  const routes = (route?.vocabulary && pages[route.vocabulary]) || []
  const views = (page && pages[page]?.filter((each) => !routes.includes(each))) || []
  const own = web[MOUNT] && applications[web[MOUNT].id]
  const others = web[MOUNT] ? [own] : Object.values(applications)
  return [...views, ...routes, site, ...others].filter((each) => each !== undefined)
}

function termIn(vocabulary: Vocabulary, language: string, name: string): Term | undefined {
  let terms = vocabulary[language]
  if (typeof terms === 'string') terms = vocabulary[language] = new Map(JSON.parse(terms) as [string, Term][])
  return terms?.get(name)
}

/** The term in the first of these languages that has it. */
function find(
  vocabularies: Vocabulary[],
  languages: string[],
  name: string,
): [Term, language: string] | undefined {
  for (const language of languages) {
    for (const vocabulary of vocabularies) {
      const term = termIn(vocabulary, language, name)
      if (term !== undefined) return [term, language]
    }
  }
  return undefined
}

function translate(
  web: Web,
  vocabularies: Vocabulary[],
  name: string,
  isCapital: boolean,
  values?: Values,
): string {
  const choice = choiceOf(visitOf(web))
  const { tags, flags } = choice.languages
  let found = find(vocabularies, [choice.use()], name)
  if (!found && flags !== 'untranslated')
    found = find(vocabularies, [...tags, ...vocabularies.flatMap(Object.keys)], name)
  return found ? phrase(...found, values, isCapital) : flags ? `⚑${name}` : name
}

/** A function whose every property is a term, even `name`, `length` and `constructor`. */
export function termsOf(web: Web, page: string | undefined, isCapital: boolean): Translate {
  let known: Vocabulary[] | undefined
  const vocabularies = (): Vocabulary[] => (known ??= vocabulariesOf(web, page))
  const call = (...given: unknown[]): string => {
    const [name, second, third] = plainArguments(given)
    if (typeof name !== 'string') throw new TypeError("l takes the name of a term, as in l('items', 3)")
    const values =
      typeof second === 'object' && second !== null
        ? second
        : { ...(third as Values), count: second ?? undefined }
    return translate(web, vocabularies(), name, isCapital, values as Values)
  }
  const get = (_: unknown, name: string | symbol): unknown =>
    typeof name === 'string'
      ? translate(web, vocabularies(), name, isCapital)
      : name === IS_TERMS || undefined
  return new Proxy(call, { get }) as Translate
}

export function formatOf(web: Web, page?: string): Format {
  const choice = choiceOf(visitOf(web))
  return formatIn(
    () => choice.use(),
    (count) => {
      const tag = choice.use()
      const [term] = find(vocabulariesOf(web, page), [tag], 'ordinal') ?? [choice.languages.ordinals[tag]]
      return phrase(term, tag, { count })
    },
  )
}
