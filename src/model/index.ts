export { model } from './definition.ts'
export { ModelError } from './error.ts'
export { mapper, type Mapper, type MapperOptions } from './mapper.ts'
export type { Definitions, FindOptions, Model, Models, Row, Tables } from './types.ts'
