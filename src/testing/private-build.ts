import {
  copyFileSync,
  cpSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative, resolve } from 'node:path'
import { build } from '../build/build.ts'
import { OUTPUT } from '../build/output.ts'
import { BuildError } from '../build/problem.ts'

/** Fills a folder with links to all of the app but its output. */
function linkApp(root: string, stage: string): void {
  for (const name of readdirSync(root).filter((each) => !each.startsWith(OUTPUT))) {
    const [from, to] = [join(root, name), join(stage, name)]
    const kind = statSync(from, { throwIfNoEntry: false })
    if (kind?.isDirectory()) symlinkSync(from, to, 'junction')
    // On Windows, only a link to a folder needs no privilege.
    else if (kind?.isFile()) (process.platform === 'win32' ? copyFileSync : symlinkSync)(from, to)
  }
}

/**
 * Builds the app into `output`, a sibling of .rotas/ so that the same relative imports hold. It leaves .rotas/
 * itself alone, since `wrangler dev` may be bundling from it.
 */
export async function buildPrivately(root: string, output: string): Promise<void> {
  const stage = realpathSync(mkdtempSync(join(tmpdir(), 'rotas-')))
  try {
    linkApp(root, stage)
    await build(stage)
    cpSync(join(stage, OUTPUT), output, { recursive: true })
  } catch (error) {
    if (!(error instanceof BuildError)) throw error
    // The bundler names a file by where its link leads.
    const inApp = (file: string): string =>
      file.startsWith('../') ? relative(root, resolve(stage, file)).replaceAll('\\', '/') : file
    throw new BuildError(
      error.problems.map((problem) => ({
        ...problem,
        file: inApp(problem.file),
        message: problem.message.replaceAll(stage, () => root),
      })),
    )
  } finally {
    rmSync(stage, { recursive: true, force: true })
  }
}
