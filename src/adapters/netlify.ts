import { host } from './host.ts'
import type { Bundle } from './site.ts'

interface Context {
  ip?: string
  geo?: { country?: { code?: string } }
  waitUntil?(work: Promise<unknown>): void
}

export default function adapt(bundle: Bundle): (request: Request, context?: Context) => Promise<Response> {
  const answer = host(bundle)
  return (request, context) =>
    answer(request, {
      ip: context?.ip,
      country: context?.geo?.country?.code,
      waitUntil: (work) => context?.waitUntil?.(work),
    })
}
