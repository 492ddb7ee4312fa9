import { wantsJson } from './refusal.ts'
import type { Visit } from './visit.ts'

interface Described {
  name: string
  message: string
  stack: string
  cause?: Described
}

function describe(error: Error, root: string, depth = 0): Described {
  const { name, message, stack = '', cause } = error
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line))
  // An error in a view starts with its place there, which says more than the code made from it.
  const place = name === 'TemplateError' && root && /^(.+?\.(?:op|html))(:\d+:\d+):/.exec(message)
  if (place) frames.unshift(`    at view (${new URL(encodeURI(place[1]), root)}${place[2]})`)
  return {
    name,
    message,
    stack: [`${name}: ${message}`, ...frames].join('\n'),
    cause: cause instanceof Error && depth < 4 ? describe(cause, root, depth + 1) : undefined,
  }
}

/** Wrangler's page prints a name and a message as markup. The terminal shows them too, so no more is escaped. */
function withoutTags(text: string): string {
  return text.replace(/<(?=[a-z/!?])/gi, '&lt;')
}

/**
 * Gives what answers for an error in development. `root` is the app's folder as a file URL.
 * A Worker cannot read its source map, so wrangler's local server makes the page: it does
 * that for a response with this header.
 */
export function explainErrors(root = ''): (visit: Visit, error: Error) => Response {
  return ({ request, method, route }, error) => {
    const file = route?.file
    const where = `${method} ${route?.address ?? new URL(request.url).pathname}${file ? ` (${file})` : ''}`
    const described = describe(error, root)
    if (wantsJson(request)) {
      console.error(error)
      return Response.json({ error: error.message, route: where, stack: described.stack }, { status: 500 })
    }
    const name = `${described.name} in ${where}`
    const stack = name + described.stack.slice(described.name.length)
    const headers = { 'mf-experimental-error-stack': 'true', 'cache-control': 'no-store, no-transform' }
    const shown = { ...described, name: withoutTags(name), message: withoutTags(error.message), stack }
    return Response.json(shown, { status: 500, headers })
  }
}
