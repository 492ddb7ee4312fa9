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
