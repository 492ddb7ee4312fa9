function anyOf(globs: string[]): RegExp {
  const patterns = globs.map((glob) => glob.replace(/\W/g, (mark) => (mark === '*' ? '.*' : `\\${mark}`)))
  return new RegExp(`^(?:${patterns.join('|')})$`)
}

/**
 * Reads wrangler's `run_worker_first`. The function says whether the Worker gets an encoded path before the
 * static files do, or gives `undefined` where no rule names the path.
 */
export function workerFirst(rules: boolean | string[] = false): (path: string) => boolean | undefined {
  if (!Array.isArray(rules)) return () => rules || undefined
  const named = anyOf(rules.filter((rule) => rule[0] !== '!'))
  const barred = anyOf(rules.filter((rule) => rule[0] === '!').map((rule) => rule.slice(1)))
  return (path) => (barred.test(path) ? false : named.test(path) || undefined)
}
