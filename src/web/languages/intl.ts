// Making one of Intl's formatters takes far longer than using it, so they are kept.

/** Options may come from visitors, as a time zone does, so there is a bound. */
const MAX_KEPT = 100

const kept = new Map<string, unknown>()

/** The formatter of a kind, such as `Intl.NumberFormat`, for a language and options. */
export function formatter<Made, Options>(
  Kind: new (language: string, options?: Options) => Made,
  language: string,
  options?: Options,
): Made {
  const key = `${Kind.name} ${language} ${options ? JSON.stringify(options) : ''}`
  let made = kept.get(key) as Made | undefined
  if (!made) {
    made = new Kind(language, options)
    if (kept.size === MAX_KEPT) kept.delete(kept.keys().next().value!)
    kept.set(key, made)
  }
  return made
}
