import type { Handler } from 'rotas'

function depthOf(value: unknown): number {
  return Array.isArray(value) ? 1 + depthOf(value[0]) : 0
}

/** Says how much arrived. */
export const POST: Handler = async (web) => {
  const body = (await web.body()) as { a?: string | File }
  const length = body.a instanceof File ? body.a.size : body.a?.length
  return { length, fields: Object.keys(body).length, depth: depthOf(body) }
}
