import { calculate } from './json.ts'

export default { fetch: calculate }
