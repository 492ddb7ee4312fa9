import type { Handler } from 'rotas'

/** The soak starts workerd with --expose-gc. */
declare function gc(): void

export const POST: Handler = () => {
  // The second collection finishes freeing the buffers that the first found.
  gc()
  gc()
  return 'collected'
}
