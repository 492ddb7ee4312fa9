import { readApp } from '../build/app.ts'
import { outlineOf } from '../build/report/outline.ts'
import { explain, linesOf } from '../web/manager/explain.ts'
import { readQuestion } from '../web/manager/question.ts'
import { columns } from './columns.ts'
import type { Call } from './command.ts'
import { UsageError } from './error.ts'
import { siteNamed } from './site.ts'

/** Prints what answers a request. Gives whether a route or a static file does. */
export function matchCommand({ root, args: [method, target], values, switches }: Call): boolean {
  const app = readApp(root)
  const question = readQuestion(method, target, siteNamed(app, values.site).domain)
  if ('mistake' in question) throw new UsageError(question.mistake)
  if (values.site !== undefined && URL.canParse(target))
    throw new UsageError("A URL's host chooses the site; give a path, or leave out --site")
  const explanation = explain(outlineOf(app), question.method, question.url)
  const rows = linesOf(explanation).map(([name, list]) => [name, list.join(', ')])
  console.log(switches.has('json') ? JSON.stringify(explanation, undefined, 2) : columns(rows))
  return explanation.status === undefined
}
