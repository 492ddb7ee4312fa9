// What answers when no route does, or when something throws.
import { andThen, type Eventual } from './eventual.ts'
import { forgetContent } from './headers.ts'
import type { Page } from './manifest.ts'
import { callSpecial, load } from './page.ts'
import { wantsJson } from './refusal.ts'
import type { Visit } from './visit.ts'

const BROKEN = 'Internal Server Error'

function errorPage(
  visit: Visit,
  status: 404 | 500,
  page: Page | undefined,
  text: string,
): Eventual<Response> {
  if (!page || visit.fallback === status || (page.view && wantsJson(visit.request)))
    return visit.refuse(status, text)
  if (visit.isShared) forgetContent(visit.context)
  visit.fallback = status
  visit.web.status = status
  return andThen(page.loaded ?? load(page), (loaded) =>
    andThen(callSpecial(loaded, visit.web), (result) => visit.respond(result, page)),
  )
}

export async function notFound(visit: Visit): Promise<Response> {
  return errorPage(visit, 404, visit.folder.notFound, 'Not Found')
}

function answerError(visit: Visit, error: Error): Eventual<Response> {
  if ('getResponse' in error) {
    const { status, res, message } = error as Error & { status?: number; res?: Response }
    return status && status >= 400 && message && !res
      ? visit.refuse(status, message)
      : (error.getResponse as () => Response)()
  }
  const page = visit.folder.error
  // A _500 with no view is part of an API's behaviour, and so is kept in development.
  if (visit.manifest.explain && (!page || page.view)) return visit.manifest.explain(visit, error)
  visit.log(error)
  return errorPage(visit, 500, page, BROKEN)
}

/** The response for an error. It never rejects. */
export async function fail(visit: Visit, thrown: unknown): Promise<Response> {
  try {
    // The runtime may have put an error of its own in place of the one that ended the body.
    visit.error =
      visit.excess ?? (thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown }))
    if (visit.isShared) {
      visit.context.error = visit.error
      forgetContent(visit.context)
    }
    return await answerError(visit, visit.error)
  } catch (second) {
    visit.log(second)
    return visit.refuse(500, BROKEN)
  }
}
