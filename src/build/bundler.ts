// What the build's several uses of esbuild have in common.
import { extname } from 'node:path'
import type { BuildFailure, Loader, Message } from 'esbuild'
import { originalOf } from './bundles/code.ts'
import { ENTRY } from './output.ts'
import type { Problem } from './problem.ts'

export function problemOf({ text, location }: Message): Problem {
  const { file = ENTRY, line = 1, column = 0, lineText = '' } = location ?? {}
  const remedy = /resolve|export/.test(text)
    ? 'mend the import, or add or install what it names'
    : 'mend the code here'
  return {
    file: originalOf(file),
    line,
    // esbuild counts bytes.
    column: Buffer.from(lineText).subarray(0, column).toString().length + 1,
    message: `${text}; ${remedy}`,
    excerpt: lineText,
  }
}

/** The errors of a bundling that failed. Anything else that was thrown is thrown again. */
export function messagesOf(thrown: unknown): Message[] {
  const { errors } = thrown as Partial<BuildFailure>
  if (!errors) throw thrown
  return errors
}

/** The loader for a file of JavaScript or TypeScript. */
export function loaderOf(path: string): Loader {
  return extname(path).replace(/^\.m?/, '') as Loader
}
