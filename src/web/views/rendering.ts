import { Html } from '../../html/html.ts'
import type { Layout } from '../manifest.ts'
import type { Web } from '../web.ts'

interface Shared {
  layouts: Layout[]
  sections?: Map<unknown, string>
}

/** What a page, its includes and its layouts share while they render. Emitted code has it as `$$page`. */
export class Rendering {
  readonly web: Web
  readonly #shared: Shared

  constructor(web: Web, layouts: Layout[], shared: Shared = { layouts }) {
    this.web = web
    this.#shared = shared
  }

  /** Innermost first. A view may choose others. */
  get layouts(): Layout[] {
    return this.#shared.layouts
  }

  choose(layouts: Layout[]): void {
    this.#shared.layouts = layouts
  }

  /** The same rendering, for a view that has another `web`. */
  for(web: Web): Rendering {
    return new Rendering(web, [], this.#shared)
  }

  /** Adds markup to the end of a section. */
  append(name: unknown, markup: string): void {
    this.#shared.sections ??= new Map()
    this.#shared.sections.set(name, (this.#shared.sections.get(name) ?? '') + markup)
  }

  /** A section's markup, or nil if it has none. */
  section(name: unknown): Html | undefined {
    const markup = this.#shared.sections?.get(name)
    return markup ? new Html(markup) : undefined
  }

  discardSections(): void {
    this.#shared.sections = undefined
  }
}

/** Where the output of a Moonstalk view goes, from one call of `section` to the next. */
export class Capture {
  readonly #rendering: Rendering
  #name: unknown = 'content'
  #content = ''

  constructor(rendering: Rendering) {
    this.#rendering = rendering
  }

  /** Takes the output so far, and gives that with which the named section goes on. */
  switchTo(name: unknown, out: string): string {
    if (typeof name !== 'string') throw new TypeError("section takes a name, as in section('head')")
    if (this.#name === 'content') this.#content = out
    else this.#rendering.append(this.#name, out)
    this.#name = name
    return name === 'content' ? this.#content : ''
  }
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
