export { type Form, readForm } from './form.ts'
export type { Schema } from './standard.ts'
export { validate } from './validate.ts'
