// What the code in .rotas/ imports. It changes with the build, and is no part of the public interface.
export * from '../cosmo/runtime.ts'
export { matchLuaPath } from '../router/lua/match.ts'
export { matchPath } from '../router/pattern/match.ts'
export { matchQuery, matchTemplate } from '../router/template/match.ts'
export { createApp } from './app.ts'
export { requestModels } from './models.ts'
export { render } from './views/render.ts'
export { includeScope, share, variable } from './views/variables.ts'
