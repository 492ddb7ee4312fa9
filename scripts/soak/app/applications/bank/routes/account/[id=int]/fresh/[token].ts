export { statement as GET } from '../../_statement.ts'
