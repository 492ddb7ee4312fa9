/** Names pieces of emitted code, so that each is written once however often it is used. */
export class Constants {
  /** Names by their code. */
  readonly #names = new Map<string, string>()

  nameFor(prefix: string, code: string): string {
    if (!this.#names.has(code)) this.#names.set(code, prefix + this.#names.size)
    return this.#names.get(code)!
  }

  declarations(): string[] {
    return [...this.#names].map(([code, name]) => `const ${name} = ${code};`)
  }
}
