export { escape } from './escape.ts'
export { type Html, raw } from './html.ts'
