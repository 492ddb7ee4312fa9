export { reparse } from '../router/reply.ts'
export { mount } from './mount.ts'
export type { Env, Handler, Routes } from './types.ts'
export type { Web } from './web.ts'
