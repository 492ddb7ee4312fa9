/** A static file, whose bytes are in the function's `assets/` folder under the name `hash`. */
export interface Asset {
  hash: string
  size: number
  /** Its content type, and what `_headers` adds. */
  headers: Record<string, string>
  /** Set if only the app may give it out. */
  guarded?: true
}

/** A line of `_redirects`. */
export interface Redirect {
  /** A regular expression for the path, whose named groups fill the placeholders of `to`. */
  from: string
  to: string
  status: number
}

export interface Statics {
  /** By decoded path, which starts with a slash. */
  files: [path: string, asset: Asset][]
  redirects: Redirect[]
  /** Whether `/about` is about.html, and `/docs/` is docs/index.html. */
  prettyHtml: boolean
  /** Wrangler's `run_worker_first`. */
  appFirst: boolean | string[]
}

/** What the build tells an adapter about the app. */
export interface Site extends Statics {
  /** The `vars` of wrangler's settings. */
  vars: Record<string, unknown>
  /** Whether it has tables, or a D1 binding. */
  needsDatabase: boolean
}

/** The built app, as a Worker. */
interface Worker {
  fetch(request: Request, env: object, context: object): Response | Promise<Response>
}

/** What an adapter is made from. `folder` is the function's own. */
export interface Bundle {
  app: Worker
  site: Site
  folder: string
}
