// What emitted code calls, as `$$`.
export { passes, show } from './apply.ts'
export { locate } from './error.ts'
export { binary, unary } from './operators.ts'
export { printHtml } from './print.ts'
export { enter, lookup } from './scope.ts'
export { call, index, table, truthy } from './values.ts'
