import { readFileSync } from 'node:fs'
import { SETTINGS } from '../targets/deploy.ts'
import { filesIn } from './repository.ts'

export function blog() {
  return {
    ...filesIn('.', 'routes', 'models', 'migrations', 'public', 'vocabulary'),
    'rotas.config.ts': readFileSync('rotas.config.ts'),
    'wrangler.toml': SETTINGS,
  }
}

/** Fills the blog's database with the sample content, and a draft. */
export async function fillBlog({ db }) {
  const statements = readFileSync('scripts/sample.sql', 'utf8')
    .split(/^(?=insert )/m)
    .slice(1)
  await db.batch(statements.map((sql) => db.prepare(sql)))
  await db.prepare("insert into post (id, title, body) values (99, 'A draft', '')").run()
}
