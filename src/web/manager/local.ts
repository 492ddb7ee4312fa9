function isLoopback(address: string): boolean {
  return /^(?:(?:::ffff:)?127(?:\.\d+){3}|::1|\[::1\])$/.test(address)
}

export function isLocalHost(hostname: string): boolean {
  return /(?:^|\.)localhost\.?$/.test(hostname) || isLoopback(hostname)
}

/** Whether a request was made to this machine by a name that only this machine has, and not through a tunnel. */
export function isLocal({ url, headers }: Request): boolean {
  const { hostname, port } = new URL(url)
  // A tunnel may put localhost in place of the host, but it says whom it forwards for.
  const clients = headers.get('x-forwarded-for')?.split(',') ?? []
  // Told which host to show the Worker, wrangler gives it to every request, with no port.
  if (!port) clients.push(headers.get('cf-connecting-ip') ?? '')
  return isLocalHost(hostname) && clients.every((client) => isLoopback(client.trim()))
}
