import { encodeComponent } from '../../html/percent.ts'
import { failFile } from '../problem.ts'

/** The address that a file's name spells. */
export interface NamedAddress {
  template: string
  /** The variables written `[name=int]`. */
  ints: string[]
}

const FORMS = 'write [name], [name=int], [[name]] or [...name], with letters, digits and _ in the name'

/** A name as the literal text of a URI template. */
export function literal(text: string): string {
  return text.normalize('NFC').replace(/[^\w.~!$&'()+,;=:@*\xa0-\uffff-]+/g, encodeComponent)
}

/** The URI template for the names of folders and a file below routes/. `file` is for errors. */
export function addressOf(file: string, segments: string[]): NamedAddress {
  const ints: string[] = []
  const names = new Set<string>()

  const variable = (typed: string, spec: string, operator: string): string => {
    const [, name, type] = /^([A-Za-z_]\w*)(?:=(\w+))?$/.exec(spec) ?? []
    if (!name || name === '__proto__') failFile(file, `${typed} is not a parameter; ${FORMS}`)
    if (type && (type !== 'int' || operator === '+')) {
      failFile(
        file,
        `${typed} has a type that it cannot have; write [${name}=int] for digits, or leave the type out`,
      )
    }
    if (names.has(name)) failFile(file, `the parameter ${name} stands twice in this path; rename one`)
    names.add(name)
    if (type) ints.push(name)
    return `{${operator}${name}}`
  }

  const pieces = segments.map((segment) => {
    const optional = /^\[\[([^[\]]*)\]\]$/.exec(segment)
    if (optional) return variable(segment, optional[1], '/')
    const parts = segment.split(/(\[[^[\]]*\])/).map((part, i) => {
      if (i % 2 === 0)
        return /[[\]{}]/.test(part)
          ? failFile(file, `${segment} has a stray bracket; ${FORMS}`)
          : literal(part)
      return part.startsWith('[...')
        ? variable(part, part.slice(4, -1), '+')
        : variable(part, part.slice(1, -1), '')
    })
    return `/${parts.join('')}`
  })
  return { template: pieces.join('') || '/', ints }
}
