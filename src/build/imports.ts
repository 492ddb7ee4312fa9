import { build, type BuildFailure, type Message } from 'esbuild'
import { MIRROR } from './emit/mirror.ts'
import { ENTRY, OUTPUT } from './output.ts'
import { BuildError, type Problem } from './problem.ts'

function problemOf({ text, location }: Message): Problem {
  const { file = ENTRY, line = 1, column = 0, lineText = '' } = location ?? {}
  const remedy = /resolve|export/.test(text) ? 'mend the import, or add what it names' : 'mend the code here'
  return {
    file: file.replace(`${OUTPUT}/${MIRROR}/`, ''),
    line,
    // esbuild counts bytes.
    column: Buffer.from(lineText).subarray(0, column).toString().length + 1,
    message: `${text}; ${remedy}`,
    excerpt: lineText,
  }
}

/** Follows the app's own imports as the bundler will, so that a missing file or export fails here. */
export async function checkImports(root: string): Promise<void> {
  try {
    await build({
      absWorkingDir: root,
      entryPoints: [`${OUTPUT}/${ENTRY}`],
      bundle: true,
      format: 'esm',
      // Packages and these kinds of module are wrangler's to resolve, by settings that are its own.
      packages: 'external',
      external: [
        '*.wasm',
        '*.wasm?module',
        '*.bin',
        '*.txt',
        '*.html',
        '*.sql',
        '*.md',
        '*.css',
        '*.svg',
        '*.png',
      ],
      write: false,
      logLevel: 'silent',
    })
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>
    throw errors ? new BuildError(errors.map(problemOf)) : error
  }
}
