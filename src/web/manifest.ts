// The shape of what `rotas build` emits.
import type { Scope } from '../cosmo/scope.ts'
import type { Table } from '../router/table/table.ts'
import type { Rendering } from './views/rendering.ts'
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

export type Render = (web: Web, view: View, data: object, layouts: Page[]) => Promise<unknown>

export interface Manifest {
  table: Table
  routes: Route[]
  /** The first is routes/ itself. */
  folders: Folder[]
  /** Finds the nearest folder for a URL that no route matches. Its routes are indexes into `folders`. */
  folderTable?: Table
  /** Optional parts are passed in, so that an app without them does not carry them. */
  render?: Render
  models?: (web: Web<unknown>) => object
  /** Whether an error's details may be sent to the client. */
  development?: boolean
}

/** The variable that takes what follows a folder's address in the folder table. */
export const BELOW_FOLDER = 'below.folder'
