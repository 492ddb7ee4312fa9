import { formatProblem, type Problem } from '../build/problem.ts'

export function printWarnings(warnings: Problem[]): void {
  for (const warning of warnings)
    console.error(formatProblem({ ...warning, message: `warning: ${warning.message}` }))
}

export function count(list: unknown[], noun: string): string {
  return `${list.length} ${noun}${list.length === 1 ? '' : 's'}`
}
