// Paths, tags and keys are all names. In the ledger, a name is its site, a space, and its one spelling.
import { canonicalPath, pathOf } from '../../router/uri.ts'

export const EVERY_SITE = '*'
/** Longer names are cut. Two that then agree are invalidated together, which does no harm. */
const LONGEST_NAME = 256

export function checkName(name: unknown): string {
  if (typeof name === 'string' && name !== '') return name
  const what = name === '' ? 'an empty string' : `a value of type ${name === null ? 'null' : typeof name}`
  throw new TypeError(`The cache was given ${what} as a path, tag or key; give text, as in '/a' or 'post:7'`)
}

/** `/post/007` is `/post/7`. Where it is not, invalidating both does no harm. */
function spell(name: string): string {
  const path = /^https?:\/\//i.test(name) && URL.canParse(name) ? new URL(name).pathname : name
  return (path[0] === '/' ? canonicalPath(pathOf(path)).replace(/\/0+(?=\d)/g, '/') : path)
    .slice(0, LONGEST_NAME)
    .toWellFormed()
}

export function nameIn(site: string, name: unknown): string {
  return `${site} ${spell(checkName(name))}`
}

/** The name that everything in a site has. */
export function wholeOf(site: string): string {
  return `${site} `
}

/** Every name under which an invalidation reaches something with these names. */
export function namesOf(site: string, names: readonly unknown[]): string[] {
  const all = [site, EVERY_SITE].flatMap((each) => [
    wholeOf(each),
    ...names.map((name) => nameIn(each, name)),
  ])
  return [...new Set(all)]
}
