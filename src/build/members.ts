// Finds which of the optional members of `web` an app may use, so that it carries no others.
import {
  cookieMembers,
  inputMembers,
  linkMembers,
  siteMembers,
  staticMembers,
  userMembers,
} from '../web/internal.ts'
import type { App } from './app.ts'
import type { Source } from './problem.ts'
import type { Site } from './site.ts'
import { formatOf } from './views/format.ts'

const GROUPS = { cookieMembers, inputMembers, linkMembers, siteMembers, staticMembers, userMembers }

export type MemberGroup = keyof typeof GROUPS

/** The name of an imported package, or an alias. */
const PACKAGE = /\b(?:from|import|require)\s*\(?\s*['"]([^.'"\n][^'"\n]*)['"]/g
/** Packages that never reach for those members. */
const KNOWN = /^(?:rotas(?:\/(?:router|html|cosmo|model|cache))?|hono(?:\/.*)?|(?:node|cloudflare):.*)$/

function importsStranger(sources: Source[]): boolean {
  return sources.some(({ text }) => [...text.matchAll(PACKAGE)].some(([, name]) => !KNOWN.test(name)))
}

/** A WebSocket is made by name, or is had from another Worker, a mounted app or a package. */
export function mayUpgrade({ sources }: App): boolean {
  return importsStranger(sources) || sources.some(({ text }) => /socket|fetch|mount/i.test(text))
}

/** A name counts wherever it stands, except as a tag. Any other package may be handed `web`, and gets them all. */
export function usedMembers(sources: Source[]): MemberGroup[] {
  const hasStranger = importsStranger(sources)
  return (Object.keys(GROUPS) as MemberGroup[]).filter((group) => {
    const names = new RegExp(`\\b(?<!</?)(?:${Object.keys(GROUPS[group]).join('|')})\\b`)
    return hasStranger || sources.some(({ text }) => names.test(text))
  })
}

/** Members of `web` that lead to Hono's context, and imports from Rotas that may use them. */
const NEEDS_CONTEXT = /\b(?:hono|headers|contentType|path|mount)\b|['"]rotas\/cache['"]/

/** Whether anything in a site may need Hono's context. */
export function needsHono(
  { sources, members, views }: App,
  { folders, rules, routes, languages }: Site,
): boolean {
  return (
    members.some((group) => group === 'inputMembers' || group === 'cookieMembers') ||
    folders.some(({ special, locks }) => special._middleware || locks.length > 0) ||
    routes.some(({ locks }) => locks.length > 0) ||
    views.some(({ source }) => formatOf(source.file).type) ||
    rules.length > 0 ||
    languages !== undefined ||
    sources.some(({ text }) => NEEDS_CONTEXT.test(text))
  )
}
