import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { REPOSITORY } from '../support/files.ts'

const FENCE = /^( *)(`{3,}|~{3,})(.*)\n([^]*?)^ *\2 *$/gm
const SPAN = /(`+)([^`][^]*?)\1(?!`)/g

export const PAGES = [
  'README.md',
  ...readdirSync(join(REPOSITORY, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

export function readPage(page) {
  return readFileSync(join(REPOSITORY, page), 'utf8').replaceAll('\r\n', '\n')
}

/** The fenced samples. One whose first line is a comment that starts with a path has that as its `file`. */
export function samplesIn(text) {
  if (/^[ >]*(?:```|~~~)/m.test(proseOf(text))) throw new Error('A fence is never closed, or is in a quote')
  return [...text.matchAll(FENCE)].map(({ 1: indent, 3: language, 4: body, index }) => {
    const code = body.replaceAll(new RegExp(`^${indent}`, 'gm'), '')
    return {
      line: text.slice(0, index).split('\n').length,
      language: language.trim(),
      code,
      file: /^(?:\/\/|--|<!--|#) ([^\s,:]+\.\w+)(?:[,:]| -->|\n)/.exec(code)?.[1],
    }
  })
}

function proseOf(text) {
  return text.replaceAll(FENCE, '')
}

/** The code that stands within sentences and tables. */
export function spansIn(text) {
  return [...proseOf(text).matchAll(SPAN)].map((span) => span[2].replaceAll('\n', ' '))
}

/** As GitHub makes them: a repeated heading gets a number. */
function anchorsIn(text) {
  const slugs = [...proseOf(text).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  )
  return slugs.map((slug, i) => {
    const earlier = slugs.slice(0, i).filter((each) => each === slug).length
    return earlier > 0 ? `${slug}-${earlier}` : slug
  })
}

/** The relative links of a page that lead to no file, or to no heading of it. */
export function brokenLinks(page, text) {
  const links = proseOf(text)
    .replaceAll(SPAN, 'code')
    .matchAll(/\]\(([^\s)]+)|^\[.+\]: (\S+)|(?:href|src)="([^"]+)/gm)
  return [...links]
    .map((link) => link[1] ?? link[2] ?? link[3])
    .filter((link) => {
      if (/^[a-z]+:/.test(link)) return false
      const [path, anchor] = link.split('#')
      const target = join(dirname(page), decodeURI(path))
      if (!existsSync(join(REPOSITORY, target))) return true
      return anchor !== undefined && !anchorsIn(path ? readPage(target) : text).includes(anchor)
    })
}
