import type { Database } from '../models/read.ts'
import type { Site } from '../site.ts'

const quote = JSON.stringify

/** Emits the models of each site. Sites that define them alike share them. */
export class ModelEmitter {
  readonly #database: Database
  /** Names by the path that is imported. */
  readonly #imports = new Map<string, string>()
  /** Names by their code. */
  readonly #catalogs = new Map<string, string>()

  constructor(database: Database) {
    this.#database = database
  }

  /** The manifest's `models`, if there are any. */
  fields(site: Site): string[] {
    const { bySite, options } = this.#database
    const entries = bySite.get(site.domain)!.map(({ meta, file, alias }) => {
      const path = file && site.code.pathOf(file)
      if (path && !this.#imports.has(path)) this.#imports.set(path, `model${this.#imports.size}`)
      return `  [${quote(meta)}${path ? `, ${this.#imports.get(path)}` : ''}${alias ? `, ${quote(alias)}` : ''}],\n`
    })
    if (entries.length === 0) return []
    const code = `rotas.requestModels([\n${entries.join('')}], ${quote(options)})`
    if (!this.#catalogs.has(code)) this.#catalogs.set(code, `models${this.#catalogs.size}`)
    return [`models: ${this.#catalogs.get(code)}`]
  }

  declarations(): string[] {
    return [
      ...[...this.#imports].map(([path, name]) => `import ${name} from ${quote(path)};`),
      '',
      ...[...this.#catalogs].map(([code, name]) => `const ${name} = ${code};`),
    ]
  }
}
