// The public types. The work behind them is in types/.

export type { Model, Models } from './types/model.ts'
export type { Aliases, Definitions, Row, Tables } from './types/tables.ts'
export type { Unit } from './types/unit.ts'
