import type { Database } from '../models/read.ts'
import type { Site } from '../site.ts'
import { Constants } from './constants.ts'

const quote = JSON.stringify

/** Emits the models of each site. Sites that define them alike share them. */
export class ModelEmitter {
  readonly #database: Database
  /** Names by the path that is imported. */
  readonly #imports = new Map<string, string>()
  readonly #catalogs = new Constants()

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
    return [`models: ${this.#catalogs.nameFor('models', code)}`]
  }

  declarations(): string[] {
    return [
      ...[...this.#imports].map(([path, name]) => `import ${name} from ${quote(path)};`),
      '',
      ...this.#catalogs.declarations(),
    ]
  }
}
