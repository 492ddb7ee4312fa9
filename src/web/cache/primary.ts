import { sourceOf } from '../../model/source.ts'
import { visitOf, type Web } from '../web.ts'
import { databaseOf } from './ledger.ts'

/**
 * Takes a request's models out of their session, if they are in one, so that they read from the primary.
 * A replica may lack the very write that caused the miss.
 */
export function readFromPrimary(web: Web<unknown>): void {
  const database = databaseOf(web.env)
  // The session of a request that may write starts at the primary, and must see the write for its bookmark.
  if (web.method !== 'GET' && web.method !== 'HEAD') return
  if (!database || !('withSession' in database) || !visitOf(web).manifest.models) return
  const { models } = web
  // The models of a request share one connection, so any of them leads to it.
  const name = Object.getOwnPropertyNames(Object.getPrototypeOf(models)).find(
    (each) => each !== 'constructor',
  )
  if (name) sourceOf(Reflect.get(models, name)).family.connection.options.conn = database
}
