import { parseExpression, parsePath, parseTable } from './parse-expression.ts'
import { Scanner } from './scanner.ts'
import { type Application, type Expression, isCondition, type Node } from './tree.ts'

const BETWEEN_BLOCKS = /\s*(?:,\s*)?(?=\[=*\[)/y

interface ParseOptions {
  /** The offset at which the template starts. */
  from?: number
  /** What stands for the parentheses of `$( )`. */
  brackets?: readonly [open: string, close: string]
  /** Hears of each `$(` that is left as text, and of where its expression stopped. */
  onUnparsed?(at: number, stopped: number): void
}

function parseSelector(scanner: Scanner, options: ParseOptions): Expression | undefined {
  const [open, close] = options.brackets ?? ['(', ')']
  const start = scanner.at
  if (!scanner.take(open)) return parsePath(scanner)
  const expression = parseExpression(scanner)
  if (scanner.take(close)) return expression
  options.onUnparsed?.(start - 1, scanner.at)
  scanner.rewind(start)
  return undefined
}

function parseBlocks(scanner: Scanner, options: ParseOptions): Node[][] {
  const blocks: Node[][] = []
  for (
    let inside = scanner.brackets();
    inside;
    inside = scanner.read(BETWEEN_BLOCKS) === undefined ? undefined : scanner.brackets()
  ) {
    const { at, end, depth } = scanner
    ;[scanner.at, scanner.end] = inside
    scanner.deepen()
    blocks.push(parseNodes(scanner, options))
    Object.assign(scanner, { at, end, depth })
  }
  return blocks
}

/** Reads what follows a `$`, or gives `undefined` where the `$` is only text. */
function parseApplication(scanner: Scanner, options: ParseOptions): Application | undefined {
  const at = scanner.at - 1
  const target = parseSelector(scanner, options)
  if (!target) return undefined
  const selector = scanner.source.slice(at, scanner.at)
  const hasBraces = scanner.take('{')
  const args = hasBraces && !scanner.take('}') ? parseTable(scanner) : undefined
  const blocks = parseBlocks(scanner, options)
  const node: Application = { type: 'application', at, target, selector, hasBraces, args, blocks }
  if (isCondition(node) && blocks.length === 0)
    scanner.fail('$if has no block; write $if{ ... }[[ ... ]], with no space before { or [[', at)
  return node
}

function parseNodes(scanner: Scanner, options: ParseOptions): Node[] {
  const nodes: Node[] = []
  // Searching the block alone keeps many small blocks from each scanning the rest of the template.
  const source = scanner.source.slice(0, scanner.end)
  let { at } = scanner
  let text = ''
  for (;;) {
    const dollar = source.indexOf('$', scanner.at)
    text += source.slice(scanner.at, dollar < 0 ? undefined : dollar)
    if (dollar < 0) return text ? [...nodes, { type: 'text', at, text }] : nodes
    scanner.at = dollar + 1
    const application = scanner.take('$') ? undefined : parseApplication(scanner, options)
    if (!application) {
      text += '$'
      continue
    }
    if (text) nodes.push({ type: 'text', at, text })
    nodes.push(application)
    at = scanner.at
    text = ''
  }
}

/** Parses a Cosmo template. `file` names it in errors. */
export function parse(source: string, file: string, options: ParseOptions = {}): Node[] {
  return parseNodes(new Scanner(source, file, options.from ?? 0), options)
}
