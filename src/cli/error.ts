/** A mistake in how the command was called or set up. It is shown with no stack trace. */
export class UsageError extends Error {
  override name = 'UsageError'
}
