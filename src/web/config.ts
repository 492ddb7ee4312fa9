import type { ColumnFormat } from '../model/schema.ts'
import type { Limits } from './limits.ts'

/** The default export of `rotas.config.ts`. The build reads it without running it, so write only literals. */
export interface Config {
  /** The path below which the app answers, such as '/blog'. Links include it. */
  prefix?: string
  /** What links put after a path, such as '.html'. Routes match with or without it. */
  suffix?: string
  limits?: Partial<Limits>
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
