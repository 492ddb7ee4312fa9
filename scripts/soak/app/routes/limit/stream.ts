import type { Handler } from 'rotas'

const PIECE = new Uint8Array(65_536)

export const GET: Handler = (web) => {
  let left = Number(web.query.size)
  return new ReadableStream({
    pull(controller) {
      controller.enqueue(PIECE.subarray(0, left))
      if ((left -= PIECE.length) <= 0) controller.close()
    },
  })
}
