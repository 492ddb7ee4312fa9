// What the code that the build emits for a view does to a value before it is used or printed.
import { Html } from '../../html/html.ts'

function* each(list: unknown[]): Generator {
  yield* list.flat(Infinity)
}

/** Code may give a list to print, as `posts.map(li)` does. Its items follow one another. */
export function spread(value: unknown): unknown {
  return Array.isArray(value) ? each(value) : value
}

/** `web.input` or `web.user` as data, which needs no call in a view. */
export function inputOf(web: Record<string, unknown> | undefined, name = 'input'): unknown {
  return typeof web?.[name] === 'function' ? web[name]() : web?.[name]
}

export function asHtml(markup: string): Html {
  return new Html(markup)
}

/** Lets through an included view's output, in a function that has no way to wait for it. */
export function atOnce(output: string | Promise<string>): string {
  if (typeof output === 'string') return output
  // The error below is the one to report.
  output.catch(() => {})
  throw new TypeError(
    'this view awaits, so a plain function cannot include it; use a for loop, or an async function',
  )
}
