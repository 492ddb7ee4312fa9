import type { Rendering } from './rendering.ts'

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
