/** What counts as one client: an IPv4 address, or the /64 of an IPv6 one, since a home is given a whole /64. */
export function networkOf(address: string): string {
  const host = address.includes(':') && URL.parse(`http://[${address}]`)?.hostname.slice(1, -1)
  if (!host) return address
  // An IPv4 address in IPv6 form is still one client.
  if (/^::ffff:\w+:\w+$/.test(host)) return host
  const [head, tail = []] = host.split('::').map((part) => part.split(':').filter(Boolean))
  return [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail].slice(0, 4).join(':')
}
