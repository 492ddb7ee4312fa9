import { parseExpression, parsePath, parseTable } from './parse-expression.ts'
import { Scanner } from './scanner.ts'
import type { Application, Expression, Node } from './tree.ts'

const BETWEEN_BLOCKS = /\s*(?:,\s*)?(?=\[=*\[)/y

function parseSelector(scanner: Scanner): Expression | undefined {
  if (!scanner.take('(')) return parsePath(scanner)
  const expression = parseExpression(scanner)
  return scanner.take(')') ? expression : undefined
}

function parseBlocks(scanner: Scanner): Node[][] {
  const blocks: Node[][] = []
  for (
    let inside = scanner.brackets();
    inside;
    inside = scanner.read(BETWEEN_BLOCKS) === undefined ? undefined : scanner.brackets()
  ) {
    const { at, end, depth } = scanner
    ;[scanner.at, scanner.end] = inside
    scanner.deepen()
    blocks.push(parseNodes(scanner))
    Object.assign(scanner, { at, end, depth })
  }
  return blocks
}

/** Reads what follows a `$`, or gives `undefined` where the `$` is only text. */
function parseApplication(scanner: Scanner): Application | undefined {
  const start = scanner.at
  const target = parseSelector(scanner)
  if (!target) {
    scanner.at = start
    return undefined
  }
  const args = !scanner.take('{}') && scanner.take('{') ? parseTable(scanner) : undefined
  return { type: 'application', at: start - 1, target, args, blocks: parseBlocks(scanner) }
}

function parseNodes(scanner: Scanner): Node[] {
  const nodes: Node[] = []
  let text = ''
  for (;;) {
    const dollar = scanner.source.indexOf('$', scanner.at)
    const ended = dollar < 0 || dollar >= scanner.end
    text += scanner.source.slice(scanner.at, ended ? scanner.end : dollar)
    if (ended) return text ? [...nodes, { type: 'text', text }] : nodes
    scanner.at = dollar + 1
    const application = scanner.take('$') ? undefined : parseApplication(scanner)
    if (!application) {
      text += '$'
      continue
    }
    if (text) nodes.push({ type: 'text', text })
    nodes.push(application)
    text = ''
  }
}

/** Parses a Cosmo template from an offset on. `file` names it in errors. */
export function parse(source: string, file: string, from = 0): Node[] {
  return parseNodes(new Scanner(source, file, from))
}
