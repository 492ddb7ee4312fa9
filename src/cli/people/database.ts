import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { sqlite } from '../../model/drivers/sqlite/index.ts'
import { refuseBlank } from '../blank-migrations.ts'
import type { Call } from '../command.ts'
import { readEnvironment } from '../environment.ts'
import { StepError } from '../error.ts'
import { listIn, runWrangler } from '../wrangler.ts'

export interface Database {
  /** As in "the local database". */
  label: string
  /** Runs statements as one transaction, and gives the rows of the first. */
  run(...statements: string[]): Promise<unknown[][]>
}

/** SQL with its values written in, since wrangler binds none. As hexadecimal, text has no way to become SQL. */
export function inline(strings: TemplateStringsArray, ...values: (string | number)[]): string {
  const literal = (value: string | number): string =>
    typeof value === 'number' ? `${value}` : `cast(x'${Buffer.from(value).toString('hex')}' as text)`
  return strings.reduce((text, next, i) => text + literal(values[i - 1]) + next).replace(/\s+/g, ' ')
}

function inFile(root: string, file: string): Database {
  const folder = join(root, 'migrations')
  return {
    label: file,
    async run(...statements) {
      let driver
      try {
        driver = sqlite(resolve(file), existsSync(folder) ? { migrations: folder } : {})
        return (await driver.run(statements.map((sql) => ({ sql, params: [] }))))[0].rows
      } catch (error) {
        throw new StepError(`${file} could not be used: ${(error as Error).message}`)
      } finally {
        driver?.close()
      }
    },
  }
}

/** With --json, wrangler prints its errors as JSON too, to standard output. */
function reasonIn(stdout: string, stderr: string): string {
  try {
    const { error } = JSON.parse(stdout) as { error: { text: string; notes?: { text: string }[] } }
    return [error, ...(error.notes ?? [])].map(({ text }) => text).join('\n')
  } catch {
    return stripVTControlCharacters(stderr + stdout).trim()
  }
}

function throughWrangler(root: string, environment: string | undefined, isRemote: boolean): Database {
  const flags = [isRemote ? '--remote' : '--local', ...readEnvironment(root, environment).flags]
  const label = isRemote ? 'the database on Cloudflare' : 'the local database'
  const wrangler = (...args: string[]): string => {
    const { status, stdout, stderr } = runWrangler(
      root,
      ['d1', ...args, ...flags],
      ['ignore', 'pipe', 'pipe'],
    )
    if (status === 0) return stdout
    throw new StepError(`Wrangler could not use ${label}:\n${reasonIn(stdout, stderr)}`)
  }
  const execute = (statements: string[]): unknown[][] => {
    const output = wrangler('execute', 'DB', '--json', `--command=${statements.join('; ')}`)
    const results = listIn<{ success: boolean; results: object[] }>(output) ?? []
    if (results.length === 0 || results.some(({ success }) => !success))
      throw new StepError(
        `Wrangler gave no result from ${label}; unset WRANGLER_LOG if it is set.\n${output}`,
      )
    return results[0].results.map(Object.values)
  }
  return {
    label,
    async run(...statements) {
      try {
        return execute(statements)
      } catch (error) {
        if (!/no such table: _rotas_people/.test((error as Error).message)) throw error
        if (isRemote)
          throw new StepError(`There are no tables for people in ${label}; run rotas release first.`)
        refuseBlank(root)
        wrangler('migrations', 'apply', 'DB')
        return execute(statements)
      }
    },
  }
}

export function openDatabase({ root, switches, values }: Call): Database {
  const file = process.env.ROTAS_SQLITE_FILE
  const isRemote = switches.has('remote')
  return file && !isRemote ? inFile(root, file) : throughWrangler(root, values.env, isRemote)
}
