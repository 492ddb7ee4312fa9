import { existsSync } from 'node:fs'
import { resolve } from 'node:path'

/** The folder that an argument names. `\` separates on every system, so that one npm script serves them all. */
export function folderAt(argument: string): string {
  return resolve(existsSync(argument) ? argument : argument.replaceAll('\\', '/'))
}

/** A path as it is typed into the platform's shell. */
export function quoted(path: string, platform: NodeJS.Platform = process.platform): string {
  const plain = path.startsWith('-') ? `./${path}` : path
  if (platform === 'win32') return /^[\p{L}\d_./:\\-]+$/u.test(plain) ? plain : `"${plain}"`
  return /^[\p{L}\d_./:-]+$/u.test(plain) ? plain : `'${plain.replaceAll("'", `'\\''`)}'`
}
