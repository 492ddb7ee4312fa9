// Making one of Intl's formatters takes far longer than using it, so they are kept.

/** Options may come from visitors, as a time zone does, so there is a bound. */
const MAX_KEPT = 100

const kept = new Map<string, unknown>()

/** What `make` gives, which is called only for a key that is not kept. */
export function keep<Made>(key: string, make: () => Made): Made {
  let made = kept.get(key) as Made | undefined
  if (!made) {
    made = make()
    if (kept.size === MAX_KEPT) kept.delete(kept.keys().next().value!)
    kept.set(key, made)
  }
  return made
}

/** The formatter of a kind, such as `Intl.NumberFormat`, for a language and options. */
export function formatter<Made, Options>(
  Kind: new (language: string, options?: Options) => Made,
  language: string,
  options?: Options,
): Made {
  return keep(
    `${Kind.name} ${language} ${options ? JSON.stringify(options) : ''}`,
    () => new Kind(language, options),
  )
}

const MAX_ANSWERS = 500

/** A call to Intl takes microseconds, and list pages show the same dates and counts again and again. */
export function remembering(write: (value: number) => string): (value: number) => string {
  const answers = new Map<number, string>()
  return (value) => {
    let answer = answers.get(value)
    if (answer === undefined) {
      if (answers.size === MAX_ANSWERS) answers.clear()
      answers.set(value, (answer = write(value)))
    }
    return answer
  }
}
