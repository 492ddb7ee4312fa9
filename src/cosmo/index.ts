export { raw } from '../html/html.ts'
export { cfor, cond, type Helper, makeConcat } from './builtins.ts'
export { compile, compile as f, fill, type FillOptions, type Template } from './compile.ts'
export { TemplateError } from './error.ts'
