import { Refused } from './refusal.ts'

type Reader = (...args: unknown[]) => Promise<unknown>

/** Makes a request's own parsers answer 400 for a malformed body, as `web.input` does. They would give 500. */
export function refuseMalformed(request: object): void {
  for (const name of ['json', 'formData', 'parseBody']) {
    const read = Reflect.get(request, name) as Reader | undefined
    if (!read || Object.hasOwn(request, name)) continue
    const value: Reader = (...args) =>
      read.apply(request, args).catch((error: unknown) => {
        // Reading a body twice is the app's mistake, and a body that is too long has an answer of its own.
        if (error instanceof Refused || /already|unusable/.test(String(error))) throw error
        throw new Refused(400, `The body is not ${name === 'json' ? 'valid JSON' : 'a valid form'}`)
      })
    Object.defineProperty(request, name, { value, configurable: true })
  }
}
