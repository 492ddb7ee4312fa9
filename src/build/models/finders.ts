import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { CODE, listFiles } from '../files.ts'
import type { Module } from '../module.ts'

const SEVERAL_COLUMNS = /\bfind(?:All)?By([\p{ID_Continue}$]+)/gu
const NOT_SOURCE = /^(?:\..*|node_modules|public|dist|routes|models)$/

/**
 * The `AAndBOrC` of each `findByAAndBOrC` in the app's code. A table has too many such finders to declare
 * them all, so those that are used get their types.
 */
export function spelledFinders(root: string, modules: Map<string, Module>): string[] {
  const others = readdirSync(root, { withFileTypes: true })
    .filter(({ name }) => !NOT_SOURCE.test(name))
    .flatMap((entry) =>
      entry.isFile() ? entry.name : entry.isDirectory() ? listFiles(root, entry.name) : [],
    )
    .filter((file) => CODE.test(file))
  const texts = [
    ...[...modules.values()].map(({ source }) => source.text),
    ...others.map((file) => readFileSync(join(root, file), 'utf8')),
  ]
  const names = texts.flatMap((text) => [...text.matchAll(SEVERAL_COLUMNS)].map(([, spelled]) => spelled))
  return [...new Set(names)].filter((spelled) => /And|Or/.test(spelled)).sort()
}
