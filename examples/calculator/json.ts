import { type Answer, calculator } from './calculator.ts'

/** Looks a request up in the calculator, and sends the answer as JSON. */
export function calculate(request: Request): Response {
  const { pathname, search } = new URL(request.url)
  const [fn, capture] = calculator(request.method, pathname + search) ?? []
  if (!fn) return Response.json({ errmsg: '404 Not Found' }, { status: 404 })
  const answer = fn(capture) as Answer
  return Response.json(answer, { status: 'errmsg' in answer ? 400 : 200 })
}
