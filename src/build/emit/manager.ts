import type { App } from '../app.ts'
import { overviewOf } from '../report/overview.ts'

/** Wraps the expression for the app in the Manager. Only a development build does. */
export function emitManager(app: App, expression: string): string {
  return `rotas.withManager(${expression}, ${JSON.stringify(JSON.stringify(overviewOf(app)))})`
}
