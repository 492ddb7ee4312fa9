export * from './elements.ts'
export { escape } from './escape.ts'
export { type Html, raw } from './html.ts'
export { type Attributes, type Child, fragment, type Tag, tag, xmlTag } from './tag.ts'
