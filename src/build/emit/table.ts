import { nodeBytes } from '../../router/table/encoding.ts'
import { type Form, holesOf } from '../../router/table/form.ts'
import type { CheckData } from '../routes/address.ts'
import type { PlannedTable } from '../routes/table.ts'
import { Constants } from './constants.ts'

const quote = JSON.stringify

function emitReader(form: Form): string {
  const fields = holesOf(form).map(({ kind, name, start, end }) => {
    const text = `uri.slice(at[${start}], at[${end}])`
    return `${quote(name)}: ${kind === 'int' ? `Number(${text})` : text}`
  })
  // An arrow function at the top of a module would be parsed in full at once.
  return `function (uri, at) { return { ${fields.join(', ')} }; }`
}

/** With fewer numbers than this, the decoder would cost more than it saves. */
const LEAST_ENCODED = 2000

/** An engine reads JSON several times faster than the same numbers as code. */
function emitNodes(nodes: Int32Array): string {
  return nodes.length < LEAST_ENCODED
    ? `new Int32Array(JSON.parse('[${nodes.join()}]'))`
    : `rotas.decodeNodes('${Buffer.from(nodeBytes(nodes)).toString('base64')}', ${nodes.length})`
}

/** Emits tables as data. Routes whose params have the same shape share one function to read them. */
export class TableEmitter {
  readonly #constants = new Constants()

  #check({ matcher, data }: CheckData): string {
    return this.#constants.nameFor(
      'check',
      `function (uri, params) { return rotas.${matcher}(${this.#constants.nameFor('data', quote(data))}, uri, params); }`,
    )
  }

  /** An expression for the table, which uses the `declarations`. */
  table({ methods, roots, nodes, entries }: PlannedTable): string {
    const kinds = new Map<string, number>()
    const pairs = entries.flatMap(({ row: { route, address }, form }) => {
      const read = this.#constants.nameFor('read', emitReader(address.open ? [] : form))
      const kind = `[${read}${address.check ? `, ${this.#check(address.check)}` : ''}]`
      if (!kinds.has(kind)) kinds.set(kind, kinds.size)
      return [route, kinds.get(kind)]
    })
    return [
      '{',
      `    methods: ${quote(methods)},`,
      `    roots: ${quote(roots)},`,
      `    nodes: ${emitNodes(nodes)},`,
      `    entries: rotas.entriesOf([${[...kinds.keys()].join(', ')}], JSON.parse('[${pairs.join()}]')),`,
      '  }',
    ].join('\n')
  }

  declarations(): string[] {
    return this.#constants.declarations()
  }
}
