/** Both count from 1. */
export type Position = [line: number, column: number]

/** Gives the function that finds an offset's position, in logarithmic time. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = [0]
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1)
  return (offset) => {
    let low = 0
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1
      if (starts[middle] <= offset) low = middle
      else high = middle - 1
    }
    return [low + 1, offset - starts[low] + 1]
  }
}

export function positionOf(text: string, offset: number): Position {
  return positionsIn(text)(offset)
}

/** A line of source with a caret below one column, to follow a message. */
export function pointAt(line: string | undefined, column: number): string {
  if (!line?.trim()) return ''
  const from = Math.max(0, column - 80)
  const shown = line.slice(from, from + 120).replaceAll('\t', ' ')
  return `\n  ${shown.trimEnd()}\n  ${' '.repeat(column - 1 - from)}^`
}
