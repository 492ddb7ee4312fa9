/** An emitted view as it renders. It yields each promise that it meets, and is given the result. */
type Rendering = Generator<Promise<unknown>, string, unknown>

async function resume(rendering: Rendering, first: Promise<unknown>): Promise<string> {
  let step: IteratorResult<Promise<unknown>, string> = { value: first }
  while (!step.done) {
    step = await step.value.then(
      (value) => rendering.next(value),
      (error: unknown) => rendering.throw(error),
    )
  }
  return step.value
}

/** Renders to the end. Unlike an async function, this makes no promise unless the view meets one. */
export function run(rendering: Rendering): string | Promise<string> {
  const step = rendering.next()
  return step.done ? step.value : resume(rendering, step.value)
}
