import { type Form, holesOf } from '../../router/table/form.ts'
import type { CheckData } from '../routes/address.ts'
import type { PlannedTable } from '../routes/table.ts'

const quote = JSON.stringify

function emitReader(form: Form): string {
  const fields = holesOf(form).map(({ kind, name, start, end }) => {
    const text = `uri.slice(at[${start}], at[${end}])`
    return `${quote(name)}: ${kind === 'int' ? `Number(${text})` : text}`
  })
  return fields.length > 0 ? `(uri, at) => ({ ${fields.join(', ')} })` : '() => ({})'
}

/** Emits tables as data. Routes whose params have the same shape share one function to read them. */
export class TableEmitter {
  /** Constants by their code. */
  readonly #constants = new Map<string, string>()

  #constant(prefix: string, code: string): string {
    if (!this.#constants.has(code)) this.#constants.set(code, prefix + this.#constants.size)
    return this.#constants.get(code)!
  }

  #check({ matcher, data }: CheckData): string {
    return this.#constant(
      'check',
      `(uri, params) => rotas.${matcher}(${this.#constant('data', quote(data))}, uri, params)`,
    )
  }

  /** An expression for the table, which uses the `declarations`. */
  table({ methods, roots, nodes, entries }: PlannedTable): string {
    const lines = entries.map(({ row: { route, address }, form }) => {
      const check = address.check ? this.#check(address.check) : 'undefined'
      return `      { route: ${route}, read: ${this.#constant('read', emitReader(address.open ? [] : form))}, check: ${check} },`
    })
    return [
      '{',
      `    methods: ${quote(methods)},`,
      `    roots: ${quote(roots)},`,
      // An engine reads JSON several times faster than the same numbers as code.
      `    nodes: new Int32Array(JSON.parse('[${nodes.join()}]')),`,
      '    entries: [',
      ...lines,
      '    ],',
      '  }',
    ].join('\n')
  }

  declarations(): string[] {
    return [...this.#constants].map(([code, name]) => `const ${name} = ${code};`)
  }
}
