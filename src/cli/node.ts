import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { UsageError } from './error.ts'
import { toolFolder } from './package.ts'

/** Whether this Node has what the build needs, `node:sqlite` above all. */
export function isNodeRecent(): boolean {
  const [major, minor] = process.versions.node.split('.').map(Number)
  return major > 22 || (major === 22 && minor >= 19)
}

/** Runs this command again with the Node that the `node` package installed, and gives its exit code. */
export function rerunWithLocalNode(root: string): number {
  const folder = toolFolder(root, 'node')
  const node = folder && ['node', 'node.exe'].map((name) => join(folder, 'bin', name)).find(existsSync)
  if (!node || node === process.execPath) {
    throw new UsageError(
      `Rotas needs Node 22.19 or later, not ${process.versions.node}; upgrade, or run npm install -D node@24`,
    )
  }
  return spawnSync(node, process.argv.slice(1), { stdio: 'inherit' }).status ?? 1
}
