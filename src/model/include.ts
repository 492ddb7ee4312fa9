import { ModelError } from './error.ts'
import type { Source } from './source.ts'
import type { RowState } from './state.ts'

/** Gives each row its relatives under `name`, and those their own as `nested` says. */
type Load = (source: Source, rows: RowState[], name: string, nested: string[]) => Promise<void>

const DEEPEST = 5

/** What `belongsTo` and `hasMany` return. The loading is theirs, so an app with no relations has none of it. */
export class Relation<Target extends string = string, Many extends boolean = boolean> {
  readonly target: Target
  readonly many: Many
  readonly #load: Load

  constructor(target: Target, many: Many, load: Load) {
    this.target = target
    this.many = many
    this.#load = load
  }

  static loaderOf(relation: Relation): Load {
    return relation.#load
  }
}

function relationOf({ name: model, methods = {} }: Source, name: string): Relation {
  const relations = Object.entries(Object.getOwnPropertyDescriptors(methods)).filter(
    ([, { value }]) => value instanceof Relation,
  )
  const found = relations.find(([each]) => each === name)
  if (found) return found[1].value as Relation
  const known = relations.map(([each]) => each).join(', ') || 'none; add one with belongsTo or hasMany'
  throw new ModelError(`${model} has no relation ${JSON.stringify(name)}; it has ${known}`)
}

/** Checks the `include` option, and gives the function that carries it out. */
export function includer(
  source: Source,
  paths: unknown,
): ((rows: RowState[]) => Promise<unknown>) | undefined {
  if (paths === undefined) return undefined
  if (
    !Array.isArray(paths) ||
    paths.some((path) => typeof path !== 'string' || path.split('.').length > DEEPEST)
  )
    throw new ModelError(
      `include takes a list of relations, at most ${DEEPEST} deep, as in ['comments.author']`,
    )
  const loads = [...Map.groupBy(paths as string[], (path) => path.split('.', 1)[0])].map(([name, group]) => {
    const load = Relation.loaderOf(relationOf(source, name))
    const nested = group.filter((path) => path !== name).map((path) => path.slice(name.length + 1))
    return (rows: RowState[]) => load(source, rows, name, nested)
  })
  return (rows) => Promise.all(loads.map((load) => load(rows)))
}
