// The shape of what `rotas build` emits.
import type { Scope } from '../cosmo/scope.ts'
import type { Table } from '../router/table/table.ts'
import type { hono } from './context.ts'
import type { Eventual } from './eventual.ts'
import type { Languages } from './languages/vocabulary.ts'
import type { Limits } from './limits.ts'
import type { Env, Settings } from './types.ts'
import type { Rendering } from './views/rendering.ts'
import type { Visit } from './visit.ts'
import type { Web } from './web.ts'

export interface View {
  default(scope: Scope, rendering: Rendering): string | Promise<string>
  /** The layouts that it always has, in place of its folder's. */
  layouts?: Layout[]
  /** Its content type, unless that is HTML. */
  type?: string
}

/** A module and a view of one name, either of which may be missing. Neither is evaluated until needed. */
export interface Page {
  /** An index into the manifest's folders. */
  folder: number
  code?: () => Promise<Record<string, unknown>>
  view?: () => Promise<View>
  /** Set once both have loaded. Requests share the finished modules, never a pending promise. */
  loaded?: Loaded
}

export type Layout = Omit<Page, 'folder'>

export interface Loaded {
  code: Record<string, unknown> | undefined
  view: View | undefined
}

export interface Route extends Page {
  address: string
  /** In development, its file. */
  file?: string
  /** Its other addresses, in an app that uses the cache. */
  aliases?: string[]
  /** What it and its folders set, over the app's. */
  limits?: Partial<Limits>
  /** Whether pages of other sites may post to it. */
  crossSite?: boolean
  /** From a declared address: layouts in place of its folder's, and names for its view. */
  layouts?: Layout[]
  attributes?: object
  /** Whether visitors sign in or out here, so that no lock applies. */
  isExempt?: boolean
  /** The key of its own vocabularies, in the `pages` of the site's languages. */
  vocabulary?: string
}

/** Where a site has enabled an application. */
export interface Mount {
  id: string
  prefix: string
  settings: Settings
}

/** What applies in a folder, with all that it inherits already worked out. */
export interface Folder {
  /** Outermost first. */
  middleware: Page[]
  /** Innermost first. */
  layouts: Page[]
  notFound?: Page
  error?: Page
}

export type Render = (web: Web, view: View, data: object, layouts: Layout[]) => Promise<unknown>

/** A step before matching. It may change the visit's `uri`, or answer in place of any route. */
export type Front = (visit: Visit) => Eventual<Response> | undefined

export interface Manifest {
  table: Table
  /** The route of a number in the table. */
  route: (index: number) => Route
  /** The first is routes/ itself. */
  folders: Folder[]
  /** Finds the nearest folder for a URL that no route matches. Its routes are indexes into `folders`. */
  folderTable?: Table
  /** Tells this build from every other, so that it alone sees what it puts in the Cache API. */
  build?: string
  site?: string
  prefix?: string
  suffix?: string
  limits?: Partial<Limits>
  /** Whether a handler might open a WebSocket. If not, a GET's headers need never be read. */
  mayUpgrade?: boolean
  /** Optional parts are passed in, so that an app without them does not carry them. */
  hono?: typeof hono
  render?: Render
  models?: (env: Env, web?: Web<unknown>) => object
  fronts?: Front[]
  /** Tried before the `_404` page, for an address that no route takes. */
  lastResort?: (visit: Visit) => Promise<Response | undefined>
  /** The folder of the assets binding that holds the site's files, where there are several sites. */
  assets?: string
  settings?: Settings
  languages?: Languages
  /** The enabled applications, by id. */
  mounts?: Record<string, Mount>
  /** The `_identity` file, and where a visitor is sent to sign in. */
  identity?: Layout & { signIn?: string }
  /** Gives the locks that declared addresses put on a URI. For the visit's own, it applies the rest of them too. */
  rules?: (visit: Visit, uri: string) => Page[]
  /** The views that `web.page` can render. */
  pages?: Map<string, Layout>
  /** In development, answers for an error with its details. */
  explain?: (visit: Visit, error: Error) => Response
}

/** The variable that takes what follows a folder's address in the folder table. */
export const BELOW_FOLDER = 'below.folder'
