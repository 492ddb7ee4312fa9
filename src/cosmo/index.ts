export { raw } from '../html/html.ts'
export { compile, compile as f, fill, type FillOptions, type Template } from './compile.ts'
export { TemplateError } from './error.ts'
