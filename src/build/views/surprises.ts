// Warns where Cosmo reads a page as its author can hardly have meant, and would say nothing.
import type { Flow } from '../../cosmo/flow.ts'
import { foreignOperator } from '../../cosmo/parse-expression.ts'
import type { Application, Node } from '../../cosmo/tree.ts'
import type { Place, Source } from '../problem.ts'
import type { Views } from './compile.ts'

const JQUERY = 'if it is jQuery, write $$( or jQuery('

/** For a `$(` that is left as text. `stopped` is where its expression ended. */
export function warnOfUnparsed(views: Views, place: Place, stopped: number): void {
  const remedy = foreignOperator(place.source.text, stopped) ?? `end the expression with ), or ${JQUERY}`
  views.warn(place, `this is not a whole expression, so it is printed as it stands; ${remedy}`)
}

/** Whether `$( )` is likelier to be a call of jQuery than a value. */
function isJquery(node: Application, after: string, flow: Flow): boolean {
  const { target, selector } = node
  if (!selector.startsWith('$(') || !flow.contextsAt(node).some(({ language }) => language === 'script'))
    return false
  if (target.type === 'literal') return typeof target.value === 'string'
  return /^\$\(\s*(?:document|window|this|function)\b/.test(selector) || /^\s*\.\s*\w+\(/.test(after)
}

function surpriseIn(node: Application, after: string, isInBlock: boolean, flow: Flow): string | undefined {
  const { selector, blocks } = node
  if (isJquery(node, after, flow)) return `this is read as a value of the page; ${JQUERY}`
  if (selector.startsWith('$(') || blocks.length > 0) return undefined
  // In a block, $1 to $9 may well be positions in a list.
  if (/^\$\d/.test(selector) && (!isInBlock || !/^\$[1-9](?:\||$)/.test(selector) || /^[.,]\d/.test(after)))
    return `${selector} is read as a name, so a price would vanish; write $${selector} for a dollar sign`
  const [, name, sign] = /^\$([\w|]+)([^\p{L}\p{M}\p{N}\w|])/u.exec(selector) ?? []
  if (sign) return `${sign} is read as a part of the name; write $(${name.replaceAll('|', '.')})${sign}`
  if (/^[ \t]+\[=*\[/.test(after))
    return 'a space ends an application, so this block is printed as text; remove the space before its ['
  return undefined
}

export function warnOfSurprises(
  views: Views,
  source: Source,
  nodes: Node[],
  flow: Flow,
  isInBlock = false,
): void {
  for (const [i, node] of nodes.entries()) {
    if (node.type !== 'application') continue
    const next = nodes[i + 1]
    const surprise = surpriseIn(node, next?.type === 'text' ? next.text.slice(0, 200) : '', isInBlock, flow)
    if (surprise) views.warn({ source, at: node.at }, surprise)
    for (const block of node.blocks) warnOfSurprises(views, source, block, flow, true)
  }
}
