import type { ColumnFormat } from '../model/schema.ts'
import type { Limits } from './limits.ts'

/** Where a site enables an application, and how. */
interface Enabling {
  /** The path below which it answers. The default is a slash and its id. */
  prefix?: string
  /** The npm package that holds it, if that is not named as its id is. */
  package?: string
  /** Keys that a visitor needs for any of it. */
  locks?: string[]
  /** These replace its own settings of the same names. */
  settings?: Record<string, unknown>
}

/** An address has one selector. With no view or controller, it adds to whatever answers there. */
interface DeclaredAddress {
  matches?: string
  starts?: string
  ends?: string
  contains?: string
  /** A Lua pattern for the whole path. */
  pattern?: string
  /** Names from routes/, or `id/name` for an application's. Each brings the other, if it is beside it. */
  view?: string
  controller?: string
  /** In place of the folder's layouts. */
  layout?: string | false
  locks?: string[]
  /** Names for the view and its layouts. */
  attributes?: Record<string, unknown>
}

/** The default export of `rotas.config.ts`. The build reads it without running it, so write only literals. */
export interface Config {
  /** The path below which the app answers, such as '/blog'. Links include it. */
  prefix?: string
  /** What links put after a path, such as '.html'. Routes match with or without it. */
  suffix?: string
  limits?: Partial<Limits>
  /** Plain data of your own, for `web.settings`. */
  settings?: Record<string, unknown>
  /** More domains that a site answers. */
  domains?: string[]
  /** By id, the prefix of each application that this site enables. */
  applications?: Record<string, string | Enabling>
  addresses?: DeclaredAddress[]
  /** The languages that it speaks, with the default first. Without this, those of its vocabularies. */
  languages?: string[]
  /** Redirects an address that differs from a route's only by case or Latin accents. */
  looseAddresses?: boolean
  /** Only in the root's rotas.config.ts, as all sites share the database. */
  database?: {
    /** Put before a model's name to give its table's. Tables without it get no model. */
    tablePrefix?: string
    /** Logs the SQL of each statement, without its values. */
    logging?: boolean
    /** Reads from D1's replicas. A client still reads its own writes. */
    replicas?: boolean
    /** By model and column, the one form that values are stored in: `{ post: { published_at: 'epoch' } }`. */
    columns?: Record<string, Record<string, ColumnFormat>>
  }
}
