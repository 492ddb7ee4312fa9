// What the build tells the Manager and `rotas match` of an app. It is plain data, so neither can run the app's code.
import type { LuaPattern } from '../../router/lua/parse.ts'
import type { Form } from '../../router/table/form.ts'
import type { Selector } from '../bundles/rules.ts'
import type { Spelling } from '../bundles/spelling.ts'

export interface TableOutline {
  methods: string[]
  roots: number[]
  nodes: number[]
  entries: {
    route: number
    address: string
    form: Form
    check?: { matcher: 'matchLuaPath' | 'matchPath' | 'matchQuery' | 'matchTemplate'; data: unknown }
  }[]
}

export interface Lock {
  keys: string[]
  /** Where it is written. */
  from: string
}

/** What a request must pass. */
export interface Gate {
  middleware: string[]
  locks: Lock[]
}

export interface RouteOutline extends Gate {
  file: string
  view?: string
  /** Its folder's, innermost first. */
  layouts: string[]
  /** Those of the declared address that made it. */
  declaredLayouts?: string[]
  /** Whether its view has layouts of its own, or none, whatever the others are. */
  hasOwnLayouts?: boolean
  isExempt?: boolean
}

export interface RuleOutline {
  /** As in `starts /admin`. */
  label: string
  from: string
  test: ['textTest', [Selector, string]] | ['patternTest', [LuaPattern, LuaPattern]]
  keys: string[]
  layouts?: string[]
}

export interface SiteOutline {
  domain: string
  domains: string[]
  prefix: string
  suffix: string
  table: TableOutline
  routes: RouteOutline[]
  folderTable: TableOutline
  folders: (Gate & { notFound?: string })[]
  rules: RuleOutline[]
  spelling?: { table: TableOutline; spellings: Spelling[] }
  /** The site's folder in the assets binding, or ''. */
  assets: string
  /** The paths of the files that the Worker serves before any route, by their addresses. */
  openFiles: [address: string, path: string][]
  hasGuardedFiles: boolean
}

export interface AssetsOutline {
  /** Each file's path in the binding, the address at which the platform has it, and its source. */
  files: { path: string; address: string; file: string }[]
  /** Wrangler's `run_worker_first`. */
  workerFirst: boolean | string[]
  /** Wrangler's `html_handling`. */
  htmlHandling?: string
}

/** All that decides what answers a request. The first site is the default one. */
export interface Outline {
  sites: SiteOutline[]
  assets: AssetsOutline
}

export interface ListedRoute {
  methods: string[]
  address: string
  file: string
  view?: string
  locks?: string[]
}

export interface Notice {
  /** As in `routes/a.op:3:7`. */
  place: string
  message: string
  excerpt?: string
}

export interface ListedModel {
  name: string
  table: string
  file?: string
  columns: { name: string; type: string; notes: string[] }[]
}

export interface SiteListing {
  applications: { id: string; prefix: string; folders: string[]; locks: string[] }[]
  rows: ListedRoute[]
  models: ListedModel[]
  /** By the vocabulary file that should have them. */
  untranslated: { file: string; terms: (Notice & { term: string })[] }[]
}

/** What the Manager shows. `listings` are in the order of the outline's sites. */
export interface Overview {
  name: string
  outline: Outline
  listings: SiteListing[]
  warnings: Notice[]
}
