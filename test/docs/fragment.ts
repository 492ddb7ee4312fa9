import { parseSync } from 'oxc-parser'
import { SCOPE } from './fixtures.ts'

/** A comment that shows a value, as `// 'text'` does, and is no sentence. */
const RESULT = /^ *\/\/ (['"[{].*|-?[\d.]+|true|false|null|undefined)$/m

/** The lines of `SCOPE` for the names that a fragment uses and does not declare. */
function scopeOf(code, program) {
  const imports = program.body.filter(({ type }) => type === 'ImportDeclaration')
  const declared = program.body
    .flatMap((node) => node.specifiers ?? (node.declaration ?? node).declarations ?? [])
    .map((node) => code.slice((node.local ?? node.id).start, (node.local ?? node.id).end))
    .join(' ')
  return Object.entries(SCOPE)
    .filter(
      ([name]) =>
        [code, declared].map((text) => new RegExp(`\\b${name}\\b`).test(text)).join() === 'true,false',
    )
    .map(([, line]) => line)
    .filter((line) => imports.length === 0 || !line.startsWith('import')) // One that shows imports shows all.
}

/** A statement, with a check of the value or the type that the comment after it shows. */
function checked(code, { type, start, end, declarations }) {
  const statement = code.slice(start, end)
  const [rest, below] = code.slice(end).split('\n')
  const result = RESULT.exec(rest)?.[1]
  if (result && type === 'ExpressionStatement') return `shows(${statement}, ${result})`
  if (result) return `${statement}\nshows(${declarations[0].id.name}, ${result})`
  const output = /^\/\/ (\{.*:.*\})$/.exec(below ?? '')?.[1]
  if (!output) return statement
  const schema = `NonNullable<(typeof ${declarations[0].id.name})['~standard']['types']>['output']`
  return `${statement}\nexpectSame<${schema}, ${output}>(true)`
}

/**
 * Completes TypeScript that names no file. Statements become a route, so that they can be run, and what exports
 * something stays a module.
 */
export function complete(code, { isRun }) {
  const { program, errors } = parseSync('sample.ts', code)
  if (errors.length > 0) throw new Error(errors[0].message)
  const scope = scopeOf(code, program)
  const isImport = (line) => line.startsWith('import ')
  if (program.body.some(({ type }) => type.startsWith('Export'))) {
    if (RESULT.test(code.replaceAll(/^.*?(?=\/\/ )/gm, ''))) throw new Error('a module cannot show a result')
    const values = scope.filter((line) => !isImport(line) && !/\bweb\b/.test(line))
    return { text: [...scope.filter(isImport), ...values, code].join('\n'), isRoute: false }
  }
  const lines = [...scope, ...program.body.map((node) => checked(code, node))]
  const text = [
    "import { expectSame, shows } from '../../shown.ts'",
    ...lines.filter(isImport),
    "export const GET = async (web: import('rotas').Web) => {",
    ...lines.filter((line) => !isImport(line)).map((line) => `;${line}`),
    ";return 'ran'\n}",
  ].join('\n')
  return { text, isRoute: isRun }
}

/** The app's `shown.ts`. */
export const SHOWN = `import { deepStrictEqual } from 'node:assert'
export const shows = (value: unknown, shown: unknown) => deepStrictEqual(value, shown)
export function expectSame<A, B>(_: [A, B, keyof A, keyof B] extends [B, A, keyof B, keyof A] ? true : false) {}
`
