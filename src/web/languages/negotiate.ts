// Chooses among a site's languages by what a client asks for.

/** No browser sends so much. The rest of a longer header is not read. */
const MAX_HEADER = 512
const RANGE = /^([a-z]{2,3}(?:[-_][a-z\d]{1,8})*)\s*(?:;\s*q\s*=\s*(0?\.\d+|[01]\.?|1\.0+))?$/i
const ALIASES: Record<string, string> = { nb: 'no', nn: 'no', iw: 'he', in: 'id', tl: 'fil' }

function primaryOf(tag: string): string {
  const [primary] = tag.split('-', 1)
  return ALIASES[primary] ?? primary
}

/** Of several tags of one language, the nearest to a range: by script, then by region, then the one with no region. */
function nearest(tags: string[], range: string): string {
  try {
    const { language, script, region } = new Intl.Locale(range).maximize()
    const scores = tags.map((tag) => {
      const given = new Intl.Locale(tag)
      const full = given.maximize()
      const place = given.region ? (given.region === region ? 2 : 0) : 1
      return (full.language === language ? 8 : 0) + (full.script === script ? 4 : 0) + place
    })
    return tags[scores.indexOf(Math.max(...scores))]
  } catch {
    // The range is no locale.
    return tags[0]
  }
}

/** The tag that best serves someone who reads this language, if any is of that language. */
export function closest(tags: readonly string[], wanted: string): string | undefined {
  const range = wanted.toLowerCase().replaceAll('_', '-')
  const kin = tags.filter((tag) => primaryOf(tag) === primaryOf(range))
  return kin.length < 2 ? kin[0] : (kin.find((tag) => tag.toLowerCase() === range) ?? nearest(kin, range))
}

function rangesOf(header: string): [range: string, quality: number][] {
  const read = header.length > MAX_HEADER ? header.slice(0, header.lastIndexOf(',', MAX_HEADER) + 1) : header
  const ranges: [string, number][] = []
  for (const piece of read.split(',')) {
    const [, range, quality = 1] = RANGE.exec(piece.trim()) ?? []
    if (range) ranges.push([range.toLowerCase(), Number(quality)])
  }
  return ranges.sort((a, b) => b[1] - a[1])
}

/** By Accept-Language, then by `guess`, then the first. A language refused with `q=0` is taken only if all are. */
export function negotiate(tags: readonly string[], header: string, guess: () => string | undefined): string {
  const ranges = rangesOf(header)
  const isRefused = (tag: string): boolean =>
    ranges.some(([range, quality]) => quality === 0 && `${tag}-`.startsWith(`${range}-`)) &&
    !ranges.some(([range, quality]) => quality > 0 && range === tag)
  const open = ranges.at(-1)?.[1] === 0 ? tags.filter((tag) => !isRefused(tag.toLowerCase())) : tags
  for (const [range, quality] of ranges) {
    const tag = quality > 0 && closest(open, range)
    if (tag) return tag
  }
  const guessed = guess()
  return guessed && open.includes(guessed) ? guessed : (open[0] ?? tags[0])
}
