// What applications/people/ takes from the package, some of it shared with `rotas people`. None of it is public.
export { Connection } from '../../model/connection.ts'
export type { Statement } from '../../model/driver.ts'
export { wantsJson } from '../refusal.ts'
export { visitOf } from '../web.ts'
export { networkOf } from './address.ts'
export { handleOf, tidyName } from './name.ts'
export { checkPassword, faultOf, hashPassword } from './password.ts'
export { digestOf, isProof, isToken, newToken, proofOf } from './token.ts'
