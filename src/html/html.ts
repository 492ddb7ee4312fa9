/** Markup that is safe to send as it is. Views, and `hono/html` too, do not escape it again. */
export class Html {
  readonly #text: string

  constructor(text: string) {
    this.#text = text
  }

  /** The mark by which Hono knows escaped text. */
  get isEscaped(): true {
    return true
  }

  toString(): string {
    return this.#text
  }

  toJSON(): string {
    return this.#text
  }
}

/**
 * Text that its author vouched for, which may therefore stand as code too. What a tag or a view made is only
 * safe as markup: `alert(1)` needs no escaping there.
 */
export class Raw extends Html {}

/** Declares text to be safe markup, script or style. Never pass it anything that a visitor wrote. */
export function raw(text: string): Html {
  return new Raw(String(text))
}

/** Whether a value is safe markup, from Rotas or Hono. Parsed JSON cannot pass: it is a plain object. */
export function isHtml(value: unknown): value is Html {
  if (typeof value !== 'object' || (value as Html | null)?.isEscaped !== true) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype !== null && prototype !== Object.prototype
}
