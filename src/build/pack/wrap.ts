// Rewrites a module as the body of a function that returns its exports. Each line stays where it was.
import { posix } from 'node:path'
import type { EcmaScriptModule } from 'oxc-parser'

export interface Wrapped {
  /** Its import statements, each with the path of what it imports from the app's root, if that is a file. */
  imports: { before: string; request: string; isFile: boolean; after: string }[]
  body: string
}

/** What a function cannot hold, or what would mean something else in another file. */
const UNMOVABLE = /^\s*(?:export\s+)?(?:declare|namespace|module)\s|\brequire\s*\(/m
const DECLARATION = /^export(?=\s+(?:abstract|async|class|const|enum|function|interface|let|type\s+\w|var))/
const ANONYMOUS_DEFAULT =
  /^export\s+default\b(?!\s*(?:async\s+)?(?:function[\s*]+[^\s(*]|(?:abstract\s+)?class\s|interface\s))/

/** Gives `undefined` for a module that must stay one. `file` is its path from the app's root. */
export function wrapModule(file: string, text: string, outline: EcmaScriptModule): Wrapped | undefined {
  if (UNMOVABLE.test(text)) return undefined
  const { staticImports, staticExports, dynamicImports, importMetas } = outline
  if (dynamicImports.length + importMetas.length > 0) return undefined

  const edits: [start: number, end: number, text: string][] = []
  const imports = staticImports.flatMap(({ start, end, moduleRequest }): Wrapped['imports'] => {
    edits.push([start, end, ';'])
    if (/^import\s+type\s+[{*]/.test(text.slice(start, end))) return []
    const isFile = /^\.\.?(?:\/|$)/.test(moduleRequest.value)
    const request = isFile ? posix.join(posix.dirname(file), moduleRequest.value) : moduleRequest.value
    return [
      {
        before: text.slice(start, moduleRequest.start),
        request,
        isFile,
        after: text.slice(moduleRequest.end, end),
      },
    ]
  })

  const fields = new Set<string>()
  for (const { start, end, entries } of staticExports) {
    const statement = text.slice(start, end)
    const [byDefault] = ANONYMOUS_DEFAULT.exec(statement) ?? []
    if (byDefault) {
      edits.push([start, start + byDefault.length, 'const $$default ='], [end, end, ';'])
      fields.add('default: $$default')
    } else if (DECLARATION.test(statement)) {
      edits.push([start, start + 'export'.length, ';'])
      for (const { isType, localName } of entries) if (!isType) fields.add(localName.name!)
    } else {
      return undefined
    }
  }

  let body = text
  for (const [start, end, replacement] of edits.sort((a, b) => b[0] - a[0] || b[1] - a[1]))
    body = body.slice(0, start) + replacement + body.slice(start, end).replace(/[^\n]/g, '') + body.slice(end)
  return { imports, body: `${body}\n;return { ${[...fields].join(', ')} }` }
}
