/** A query or a save that cannot be carried out as asked. */
export class ModelError extends Error {
  override name = 'ModelError'
}
