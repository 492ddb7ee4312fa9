import { BaseModel } from './model.ts'
import { BaseRow } from './row.ts'
import type { Source } from './source.ts'
import type { Definition, Methods, MethodsThis } from './types.ts'

/**
 * Adds functions to a table's model, as the default export of `models/<name>.ts`. As in Orbit, each is a
 * finder when called on the model and a row method when called on a row.
 */
export function model<Name extends string, Added extends Methods = Record<never, never>>(
  name: Name,
  methods?: Added & ThisType<MethodsThis<Name, Added>>,
): Definition<Name, Added> {
  return { name, methods: methods ?? ({} as Added) }
}

/** Classes are made once for each set of methods, so that rows keep one shape from request to request. */
const classes = new WeakMap<object, [typeof BaseModel, typeof BaseRow]>()

export function createModel(source: Source, methods: object | undefined): BaseModel {
  if (!methods) return new BaseModel(source, BaseRow)
  let made = classes.get(methods)
  if (!made) {
    made = [class Model extends BaseModel {}, class Row extends BaseRow {}]
    const descriptors = Object.getOwnPropertyDescriptors(methods)
    for (const each of Object.values(descriptors)) each.enumerable = false
    for (const { prototype } of made) Object.defineProperties(prototype, descriptors)
    classes.set(methods, made)
  }
  return new made[0](source, made[1])
}
