import type { Command, Flag } from './command.ts'
import { env, json } from './flags.ts'
import { PEOPLE_COMMANDS } from './people/commands.ts'

const site: Flag = { help: 'One of sites/, in place of the default site', value: 'DOMAIN' }

/** Every command, in the order of the help. */
export const COMMANDS: Command[] = [
  {
    name: 'init',
    args: ['DIR'],
    help: 'Write a minimal app into DIR',
    details: 'It installs nothing, and writes nothing if one of its files is there already.',
    anyNode: true,
    run: async ({ args }) => (await import('./init.ts')).initCommand(args[0]),
  },
  {
    name: 'build',
    args: ['[DIR]'],
    help: 'Compile routes/, models/ and migrations/ into .rotas/',
    details: 'For vercel it also writes .vercel/output/, and for netlify .netlify/v1/.',
    flags: {
      target: {
        help: 'The platform, by default cloudflare',
        value: 'NAME',
        choices: ['cloudflare', 'vercel', 'netlify'],
      },
    },
    run: async ({ root, values }) => (await import('./build.ts')).buildCommand(root, values.target),
  },
  {
    name: 'routes',
    args: ['[DIR]'],
    help: 'Print the dispatch table in match order',
    flags: { json, site },
    run: async ({ root, values, switches }) =>
      (await import('./routes.ts')).routesCommand(root, values.site, switches.has('json')),
  },
  {
    name: 'match',
    args: ['METHOD', 'URL', '[DIR]'],
    help: 'Say which file answers a request, with which params, middleware and locks',
    details: "A URL's host chooses the site. It exits with 1 if no route or static file answers.",
    flags: { json, site },
    run: async (call) => ((await import('./match.ts')).matchCommand(call) ? 0 : 1),
  },
  {
    name: 'check',
    args: ['[DIR]'],
    help: 'Report errors, warnings and untranslated terms, and write nothing',
    details: 'It exits with 1 if there is an error.',
    flags: { json, strict: { help: 'Exit with 1 if there is a warning too' } },
    run: async ({ root, switches }) =>
      (await import('./check.ts'))
        .checkCommand(root, switches.has('json'), switches.has('strict'))
        .then((passes) => (passes ? 0 : 1)),
  },
  {
    name: 'openapi',
    args: ['[DIR]'],
    help: 'Print an OpenAPI 3.1 document for the routes',
    details: 'To read their schemas it loads the route files in Node. It calls no handler.',
    flags: {
      site,
      out: { help: 'Write it to FILE', value: 'FILE', short: 'o' },
      strict: { help: 'Write nothing, and exit with 1, if there is a warning' },
    },
    run: async ({ root, values, switches }) =>
      (await import('./openapi.ts')).openapiCommand(root, values, switches.has('strict')),
  },
  {
    name: 'release',
    args: ['[DIR]'],
    help: 'Build, create and migrate the database on Cloudflare, then deploy',
    details: 'A step that fails stops the rest.',
    flags: {
      'dry-run': { help: 'Only build and bundle, and list the other steps' },
      env,
    },
    run: async ({ root, values, switches }) =>
      (await import('./release.ts')).releaseCommand(root, values.env, switches.has('dry-run')),
  },
  ...PEOPLE_COMMANDS,
]
