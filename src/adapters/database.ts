import { existsSync } from 'node:fs'
import type { Driver } from '../model/driver.ts'
import { gateway } from '../model/drivers/gateway/driver.ts'
import { ModelError } from '../model/error.ts'

const CHOICES = 'set ROTAS_GATEWAY_URL and ROTAS_GATEWAY_SECRET for D1, or ROTAS_SQLITE_FILE for a local file'

async function chooseDriver(variables: NodeJS.ProcessEnv, migrations: string): Promise<Driver> {
  const { ROTAS_GATEWAY_URL: url, ROTAS_GATEWAY_TIMEOUT: timeout, ROTAS_SQLITE_FILE: file } = variables
  if (url && file) throw new ModelError(`The environment names two databases; ${CHOICES}, but not both`)
  if (url)
    return gateway({
      url,
      secret: variables.ROTAS_GATEWAY_SECRET,
      timeout: timeout ? Number(timeout) : undefined,
    })
  if (!file) throw new ModelError(`There is no database; ${CHOICES}`)
  const { sqlite } = await import('../model/drivers/sqlite/index.ts')
  return sqlite(file, existsSync(migrations) ? { migrations } : {})
}

/**
 * The database that the environment names. It is opened on first use, so a page that needs none still works.
 * As on Workers, an app that neither needs nor names one has none, which the cache takes for no outage.
 */
export function environmentDatabase(
  variables: NodeJS.ProcessEnv,
  migrations: string,
  isNeeded: boolean,
): Driver | undefined {
  if (!isNeeded && !variables.ROTAS_GATEWAY_URL && !variables.ROTAS_SQLITE_FILE) return undefined
  let opening: Promise<Driver> | undefined
  return {
    async run(statements) {
      opening ??= chooseDriver(variables, migrations).catch((error: unknown) => {
        opening = undefined
        throw error
      })
      return (await opening).run(statements)
    },
  }
}
