import { randomUUID } from 'node:crypto'
import type { App } from '../app.ts'

/**
 * The manifest's `build`, for an app that uses the cache. It is random, since a page also depends on
 * packages and variables, which a digest of the app's files would miss.
 */
export function emitBuildName(app: App): string | undefined {
  return usesCache(app) ? JSON.stringify(randomUUID()) : undefined
}

export function usesCache({ sources }: App): boolean {
  return sources.some(({ text }) => text.includes('rotas/cache'))
}
