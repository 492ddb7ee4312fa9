import type { App } from '../app.ts'
import { codeModule } from './mirror.ts'

const quote = JSON.stringify

/** What the entry module needs for the app's models: its imports, and fields of the manifest. */
export function emitModels(app: App): { imports: string[]; fields: string[] } {
  const imports: string[] = []
  const entries = app.database.models.map(({ meta, file, alias }, i) => {
    if (file) imports.push(`import model${i} from ${quote(codeModule(app, file))};`)
    return `    [${quote(meta)}${file ? `, model${i}` : ''}${alias ? `, ${quote(alias)}` : ''}],\n`
  })
  const options = quote(app.database.options)
  return {
    imports,
    fields: entries.length > 0 ? [`models: rotas.requestModels([\n${entries.join('')}  ], ${options})`] : [],
  }
}
