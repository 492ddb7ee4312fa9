// Bundlers read only UTF-8. Where any of an app's code is UTF-16, they are given a decoded copy of it all.
import { posix } from 'node:path'
import type { App } from '../app.ts'
import type { Module } from '../module.ts'

export const MIRROR = 'utf8'

/** How the entry module imports a file of the app. */
export function codeModule({ hasUtf16 }: App, file: string): string {
  return hasUtf16 ? `./${MIRROR}/${file}` : `../${file}`
}

/** The module's text, with each relative import of a file that has no copy pointing back at the original. */
function relocate({ source, requests }: Module, copied: Set<string>): string {
  const folder = posix.dirname(source.file)
  let { text } = source
  const spans = new Map(requests.map(({ start, end }) => [start, end]))
  for (const [start, end] of [...spans].sort(([a], [b]) => b - a)) {
    const request = text.slice(start + 1, end - 1)
    const target = posix.join(folder, request)
    if (!/^\.\.?(?:\/|$)/.test(request) || copied.has(target.replace(/\.m?[jt]sx?$/, ''))) continue
    text =
      text.slice(0, start + 1) + '../'.repeat(folder.split('/').length + 2) + target + text.slice(end - 1)
  }
  return text
}

export function emitMirror({ hasUtf16, modules }: App): [file: string, text: string][] {
  if (!hasUtf16) return []
  const stems = [...modules.keys()].map((file) => file.replace(/\.\w+$/, ''))
  const copied = new Set(stems.flatMap((stem) => [stem, stem.replace(/\/index$/, '')]))
  return [...modules].map(([file, module]) => [`${MIRROR}/${file}`, relocate(module, copied)])
}
