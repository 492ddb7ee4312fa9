import { readPackage } from './package.ts'

const TOOLS = ['@cloudflare/workers-types', 'node', 'typescript', 'vitest', 'wrangler']

function packageJson(name: string, rotas: string): object {
  const { devDependencies, allowScripts } = readPackage()
  return {
    name,
    private: true,
    type: 'module',
    scripts: {
      start: 'wrangler dev',
      test: 'vitest run',
      build: 'rotas build',
      typecheck: 'rotas build && tsc',
      release: 'rotas release',
    },
    dependencies: { hono: devDependencies.hono, rotas },
    devDependencies: Object.fromEntries(TOOLS.map((tool) => [tool, devDependencies[tool]])),
    allowScripts,
  }
}

const TSCONFIG = {
  compilerOptions: {
    target: 'es2024',
    lib: ['es2024', 'esnext.disposable'],
    module: 'preserve',
    types: ['@cloudflare/workers-types'],
    jsx: 'react-jsx',
    jsxImportSource: 'hono/jsx',
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
  },
  include: ['routes', 'models', 'test', '*.ts', '.rotas/types.d.ts'],
}

function wranglerToml(name: string): string {
  return `name = "${name}"
main = ".rotas/worker.js"
compatibility_date = "2026-12-01"
minify = true
keep_names = false

[build]
command = "npx --no-install rotas build"
watch_dir = ["routes", "models", "migrations", "public", "vocabulary", "rotas.config.ts"]

[assets]
directory = "public"
binding = "ASSETS"

[[d1_databases]]
binding = "DB"
database_name = "${name}"
`
}

const BINDINGS = `declare namespace Cloudflare {
  interface Env {
    DB: D1Database
    ASSETS: Fetcher
  }
}
`

const CONTROLLER = `import type { Handler } from 'rotas'

export const GET: Handler<'/'> = (web) => ({
  notes: web.models.note.findAll({ order: 'id desc', count: 20 }),
})

export const POST: Handler<'/'> = async (web) => {
  const { text } = await web.input()
  if (typeof text === 'string' && text.trim()) await web.models.note.new({ text }).save()
  return web.redirect(web.link('/'), 303)
}
`

const VIEW = `<h1>Notes</h1>
<form method="post">
  <input name="text" aria-label="A new note" required autofocus>
  <button>Add</button>
</form>
<ul>$notes[[
  <li>$text</li>]]
</ul>
`

const LAYOUT = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>$(title or 'Notes')</title>
<link rel="stylesheet" href="$staticLink{ 'style.css' }">
<main>$content</main>
</html>
`

const MIGRATION = `create table note (
  id integer primary key,
  text text not null,
  created_at datetime not null
);

insert into note (text, created_at) values ('Edit routes/index.op to change this page.', current_timestamp);
`

const STYLE = `:root {
  color-scheme: light dark;
  font: 1.1rem/1.6 system-ui, sans-serif;
}

main {
  max-width: 36rem;
  margin: 3rem auto;
  padding: 0 1rem;
}

input,
button {
  font: inherit;
}
`

const TEST = `import { startApp } from 'rotas/testing'
import { afterAll, expect, test } from 'vitest'

const app = await startApp()
afterAll(app.close)

test('a posted note is stored and shown', async () => {
  const posted = await app.fetch('/', { method: 'POST', body: new URLSearchParams({ text: 'Buy milk' }) })
  expect(posted.status).toBe(303)
  expect(await app.db.prepare('select text from note order by id desc').first('text')).toBe('Buy milk')

  const page = await app.fetch('/')
  expect(await page.text()).toContain('<li>Buy milk</li>')
})
`

/** The files of a new app. `rotas` is how its package.json asks for this package. */
export function starterFiles(name: string, rotas: string): Record<string, string> {
  const json = (value: object): string => `${JSON.stringify(value, undefined, 2)}\n`
  return {
    'package.json': json(packageJson(name, rotas)),
    'tsconfig.json': json(TSCONFIG),
    'wrangler.toml': wranglerToml(name),
    'env.d.ts': BINDINGS,
    '.gitignore': 'node_modules/\n.rotas/\n.wrangler/\n.vercel/\n.netlify/\n.dev.vars*\n.env*\n',
    'routes/index.ts': CONTROLLER,
    'routes/index.op': VIEW,
    'routes/_layout.op': LAYOUT,
    'migrations/0001_notes.sql': MIGRATION,
    // Of the paths in watch_dir that are missing, wrangler notices the creation of only one. These keep their
    // folders there, even in a clone, so that the one is rotas.config.ts.
    'models/.gitkeep': '',
    'vocabulary/.gitkeep': '',
    'public/style.css': STYLE,
    'test/notes.test.ts': TEST,
  }
}
