import type { Site } from '../site.ts'
import { type Problem, problemAt, problemWith } from '../problem.ts'
import { labelOf } from '../routes/address.ts'
import type { Row } from '../routes/table.ts'
import { Components, freeName } from './components.ts'
import { evaluateRoutes } from './evaluate.ts'
import { infoOf } from './info.ts'
import type { Described, Inspected } from './inspect.ts'
import { operationAt } from './operation.ts'
import { type Capture, outlineOf, type Path, pathsOf } from './paths.ts'

const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options', 'trace']
/** What `ALL` is shown as. */
const USUAL_METHODS = METHODS.slice(0, 5)

interface PathItem {
  text: string
  names: string[]
  operations: Record<string, object>
  /** By method, the file that answers. */
  owners: Map<string, string>
}

function capturesOf(path: Path): Capture[] {
  return path.filter((piece) => typeof piece !== 'string')
}

/** `getPostById`, for GET /post/{id}. */
function nameFor(method: string, path: string): string {
  const words = path.replaceAll('{', '/by/').match(/[a-z\d]+/gi) ?? ['index']
  return method + words.map((word) => word[0].toUpperCase() + word.slice(1)).join('')
}

/** Gathers the table's rows, in match order, into OpenAPI's paths. */
class Paths {
  readonly components = new Components()
  readonly warnings: Problem[] = []
  readonly #items = new Map<string, PathItem>()
  /** By operationId, the handler that has it. */
  readonly #ids = new Map<string, Described | undefined>()
  readonly #site: Site
  readonly #operations: Inspected['operations']

  constructor(site: Site, { operations, warnings }: Inspected) {
    this.#site = site
    this.#operations = operations
    for (const { file, method, message } of warnings) this.#warn(file, method, message)
    for (const row of site.table.rows) this.#addRow(row)
  }

  toJSON(): object {
    const items = [...this.#items.values()].sort((a, b) => (a.text < b.text ? -1 : 1))
    return Object.fromEntries(items.map(({ text, operations }) => [text, operations]))
  }

  #warn(file: string, handler: string | undefined, message: string): void {
    const place = this.#site.code.modules.get(file)?.exports.get(handler ?? '')
    this.warnings.push(place ? problemAt(place, message) : problemWith(file, message))
  }

  #addRow({ route, address, methods }: Row): void {
    const { code: file, view } = this.#site.routes[route].page
    if (!file) return
    const found = pathsOf(address)
    for (const handler of methods ?? ['ALL']) {
      const described: Described | undefined = this.#operations[file][handler]
      if (described?.hidden) continue
      const lacking =
        typeof found === 'string'
          ? found
          : !methods || METHODS.includes(handler.toLowerCase())
            ? ''
            : 'this method'
      if (lacking || typeof found === 'string') {
        const message = `${handler} ${labelOf(address)} is left out, since OpenAPI cannot express ${lacking}`
        this.#warn(
          file,
          handler,
          `${message}; wrap it in validate({ hidden: true }, ...) if that is as it should be`,
        )
        continue
      }
      // A hidden handler still keeps its method from ALL.
      const named = this.#site.routes[route].methods
      const verbs = methods
        ? [handler.toLowerCase()]
        : USUAL_METHODS.filter((each) => !named.includes(each.toUpperCase()))
      for (const path of found.paths) {
        const item = this.#itemFor(path)
        // Where paths differ only in their names, all take the first one's.
        const captures = capturesOf(path).map((each, i) => ({
          ...each,
          name: item.names[i],
          param: each.name,
        }))
        for (const method of verbs) {
          const owner = item.owners.get(method)
          if (owner === undefined) {
            const operationId = this.#identify(described, nameFor(method, item.text), file, handler)
            const endpoint = {
              method,
              operationId,
              path: captures,
              query: found.query,
              hasView: view !== undefined,
            }
            item.operations[method] = operationAt(endpoint, described, this.components)
            item.owners.set(method, file)
          } else if (methods && owner !== file) {
            const message = `${handler} ${labelOf(address)} is left out, since OpenAPI cannot tell it from ${item.text} in ${owner}`
            this.#warn(file, handler, `${message}; give one of them another path`)
          }
        }
      }
    }
  }

  #itemFor(path: Path): PathItem {
    return this.#items.get(outlineOf(path)) ?? this.#newItem(path)
  }

  #newItem(path: Path): PathItem {
    const text = path.map((piece) => (typeof piece === 'string' ? piece : `{${piece.name}}`)).join('')
    const item = { text, names: capturesOf(path).map(({ name }) => name), operations: {}, owners: new Map() }
    this.#items.set(outlineOf(path), item)
    return item
  }

  #identify(described: Described | undefined, usual: string, file: string, handler: string): string {
    const wanted = described?.operationId ?? usual
    const id = freeName(wanted, (name) => this.#ids.has(name))
    if (id !== wanted && described?.operationId && this.#ids.get(wanted) !== described)
      this.#warn(file, handler, `the operationId ${wanted} is taken, so this is ${id}; choose another`)
    this.#ids.set(id, described)
    return id
  }
}

/** A site's OpenAPI 3.1 document, ready for `JSON.stringify`, and a warning for each thing that it leaves out. */
export async function describeSite(site: Site): Promise<{ document: object; warnings: Problem[] }> {
  const { root } = site.tree
  const info = infoOf(root)
  const { prefix } = site.config
  const paths = new Paths(site, await evaluateRoutes(root, site.routes))
  const { schemas } = paths.components
  const document = {
    openapi: '3.1.0',
    info,
    servers: [{ url: prefix || '/' }],
    paths,
    components: Object.keys(schemas).length > 0 ? { schemas } : undefined,
  }
  return { document, warnings: paths.warnings }
}
