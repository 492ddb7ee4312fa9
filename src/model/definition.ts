import { Relation } from './include.ts'
import { BaseModel } from './model.ts'
import { BaseRow } from './row.ts'
import type { Source } from './source.ts'
import type { Definition, Methods, MethodsThis } from './types/model.ts'

/**
 * Adds functions and relations to a table's model, as the default export of `models/<name>.ts`. As in
 * Orbit, a function is a finder when called on the model and a row method when called on a row.
 */
export function model<Name extends string, Added extends Methods = Record<never, never>>(
  name: Name,
  methods?: Added & ThisType<MethodsThis<Name, Added>>,
): Definition<Name, Added> {
  return { name, methods: methods ?? ({} as Added) }
}

type Classes = [Model: typeof BaseModel, Row: typeof BaseRow]

/** Classes are made once for each set of methods, so that rows keep one shape from request to request. */
const classes = new WeakMap<object, Classes>()

function classesFor(methods: object): Classes {
  let made = classes.get(methods)
  if (made) return made
  made = [class Model extends BaseModel {}, class Row extends BaseRow {}]
  const descriptors = Object.getOwnPropertyDescriptors(methods)
  for (const [name, descriptor] of Object.entries(descriptors)) {
    if (descriptor.value instanceof Relation) delete descriptors[name]
    descriptor.enumerable = false
  }
  // A finder from models/ can then be called on a row too, as in Orbit.
  for (const name of ['find', 'findFirst', 'findAll', 'findPage'])
    descriptors[name] ??= Object.getOwnPropertyDescriptor(BaseModel.prototype, name)!
  for (const { prototype } of made) Object.defineProperties(prototype, descriptors)
  classes.set(methods, made)
  return made
}

export function createModel({ name, table, meta, family, methods }: Omit<Source, 'Row'>): BaseModel {
  const [Model, Row] = methods ? classesFor(methods) : [BaseModel, BaseRow]
  return new Model({ name, table, meta, family, methods, Row })
}
