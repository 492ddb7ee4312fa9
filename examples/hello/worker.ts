import { hello } from './hello.ts'

export default { fetch: hello.fetch }
