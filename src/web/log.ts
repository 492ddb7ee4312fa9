function describe(error: unknown, depth = 0): unknown {
  if (!(error instanceof Error)) return { message: String(error) }
  const { name, message, stack, cause } = error
  return {
    name,
    message,
    stack,
    cause: cause === undefined || depth > 3 ? undefined : describe(cause, depth + 1),
  }
}

/** Logs one line of JSON. The query is left out, as it may hold a token. */
export function logError(error: unknown, { method, url, headers }: Request, route: string | undefined): void {
  const id = headers.get('cf-ray') ?? undefined
  const line = { level: 'error', method, url: url.split('?')[0], route, id, error: describe(error) }
  console.error(JSON.stringify(line))
}
