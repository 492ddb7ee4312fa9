// Finds the applications that a site enables.
import { existsSync, realpathSync } from 'node:fs'
import { join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { readConfig, type Settings } from '../config.ts'
import { packageFolder } from '../files.ts'
import { fail, type Place, type Report } from '../problem.ts'

/** The applications that come with Rotas. */
const BUNDLED = fileURLToPath(new URL('../../../applications', import.meta.url))

/** An application, as one site enables it. */
export interface Mount {
  id: string
  prefix: string
  /** The folders that hold its files, from the app's root and each ending in a slash. The first that has a file wins. */
  layers: string[]
  /** The rotas.config.ts of each layer, farthest first. */
  configs: Settings[]
  settings: Record<string, unknown>
  locks: string[]
  /** Where the site enables it. */
  place: Place
}

function layersOf(root: string, site: string, id: string, name: string | undefined, place: Place): string[] {
  const packaged = name
    ? (packageFolder(root, name) ??
      fail(place, `the package ${name} is not installed; run npm install ${name}`))
    : join(BUNDLED, id)
  if (
    name &&
    !['routes', 'models', 'migrations', 'public', 'vocabulary'].some((each) =>
      existsSync(join(packaged, each)),
    )
  )
    fail(place, `the package ${name} is no application, as it has no routes/; mend the name`)
  const found = [join(root, site, 'applications', id), join(root, 'applications', id), packaged].filter(
    existsSync,
  )
  if (found.length === 0)
    fail(
      place,
      `there is no application ${id}; add applications/${id}/, or name its npm package, as in { package: '${id}' }`,
    )
  // The bundler follows links from real paths.
  return found
    .filter((folder, i) => found.findIndex((other) => realpathSync(other) === realpathSync(folder)) === i)
    .map(
      (folder) =>
        `${relative(folder.startsWith(root) ? root : realpathSync(root), folder).replaceAll('\\', '/')}/`,
    )
}

/** `site` is the site's folder: '' or ending in a slash. */
export function readMounts(
  root: string,
  site: string,
  { config, placeOf }: Settings,
  report: Report,
): Mount[] {
  const mounts: Mount[] = []
  for (const [id, given] of Object.entries(config.applications ?? {})) {
    report.attempt(() => {
      const place = placeOf('applications', id)
      if (!/^[a-z][a-z\d-]*$/.test(id))
        fail(place, "an application's id has lower-case letters, digits and hyphens; rename this")
      const {
        prefix = `/${id}`,
        package: name,
        locks = [],
        settings,
      } = typeof given === 'string' ? { prefix: given } : given
      const layers = layersOf(root, site, id, name, place)
      const twin = mounts.find((other) => other.layers.includes(layers.at(-1)!))
      if (twin) fail(place, `${twin.id} is this application too; a site enables each one once`)
      const configs = layers.toReversed().map((layer) => readConfig(root, layer, 'application'))
      const merged = Object.assign(
        {},
        ...configs.map((each) => each.config.settings),
        settings,
      ) as Mount['settings']
      mounts.push({ id, prefix, layers, configs, settings: merged, locks, place })
    })
  }
  return mounts
}
