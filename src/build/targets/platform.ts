import type { Problem } from '../problem.ts'

/** What to write, by path from the app's root: a file's content, or the file to copy. */
export type Files = Map<string, string | Uint8Array | { copy: string }>

/** A static file that the platform serves by itself. */
export interface PublicFile {
  /** Its source, from the app's root. */
  file: string
  /** Not encoded, and starting with a slash. */
  path: string
  /** What `_headers` gives it. */
  headers: Record<string, string>
}

/** How one platform wants an app laid out. Folders are given from the app's root. */
export interface Platform {
  name: string
  /** Its file in src/adapters. */
  adapter: string
  output: string
  functionFolder: string
  staticFolder: string
  /** The platform's own files, which put `app.mjs` of the function's folder behind the static files. */
  configure(root: string, served: PublicFile[], warnings: Problem[]): Files
}
