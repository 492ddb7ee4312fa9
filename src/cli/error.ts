/** A mistake in how the command was called or set up. It is shown with no stack trace. */
export class UsageError extends Error {
  override name = 'UsageError'
}

/** A step of a command that failed, or cannot be taken as the app stands. It is shown with no stack trace. */
export class StepError extends Error {
  override name = 'StepError'
}
