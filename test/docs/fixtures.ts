// What the manual's samples take for granted.

const SCHEMA = `
create table user (id integer primary key, age integer);
create table post (
  id integer primary key, user_id integer references user on delete cascade, title text not null,
  body text not null default '', views integer, published_at datetime
);
create table comment (
  id integer primary key, post_id integer not null references post, user_id integer references user,
  body text not null, created_at datetime
);
create table page (id integer primary key, title text);
create table ban (user_id integer);
create table product (id integer primary key, stock integer not null);
create table sale (id integer primary key, customer text);
create table line (id integer primary key, sale_id integer references sale, product_id integer, amount integer);
create table visit (id integer primary key, path text unique, hits integer not null default 0);
create table session (id integer primary key);
insert into user values (1, 30);
insert into post values (7, 1, 'Hello', 'Text', 0, '2026-03-04 05:06:07');
insert into comment (post_id, user_id, body) values (7, 1, 'First');
insert into product values (7, 10);
`

/** In every app, unless its page shows a first migration. */
export const APP = { 'migrations/0001_schema.sql': SCHEMA }

const from = (module, ...names) => names.map((name) => [name, `import { ${name} } from '${module}'`])

/** What a sample that names no file may use without declaring it. Statements also have `web`. */
export const SCOPE = {
  ...Object.fromEntries([
    ...from('rotas/model', 'atomic', 'everyRow', 'increment', 'sql'),
    ...from('rotas/cache', 'cache'),
    ...from('rotas/cosmo', 'fill'),
    ...from('rotas/testing', 'startApp'),
    ...from('vitest', 'expect', 'test'),
  ]),
  Handler: "import type { Handler } from 'rotas'",
  models: 'const { models } = web',
  amount: 'const amount = 2',

  cursor: 'const cursor = undefined as string | undefined',
  customer: "const customer = 'A shop'",
  findMonths: "const findMonths = async (_: unknown) => ['2026-03']",
  id: 'const id = 7',
  ids: 'const ids = [7]',
  isWide: 'const isWide = true as boolean',
  limit: 'const limit = 100',
  path: "const path = '/'",
  post: "const post = { id: 7, title: 'Hello' }",
  posts: "const posts = [{ id: 7, title: 'Hello' }]",
  row: "const row = { template: '<b>$post|title</b>' }",
  since: 'const since = new Date(0)',
}

const HANDLER = "export const GET = () => 'Hello'"
const HOME = { 'routes/index.ts': HANDLER }
const OWN_MAIN = { 'wrangler.toml': 'main = "worker.ts"' }
const POST = { 'routes/post/[id=int].ts': HANDLER }

/**
 * By page: `files` for its app, and `samples`, each found by words that only it has. One of those may have:
 *
 * - `file`, where it goes if it names none, `path`, to request it, and `files` that it needs;
 * - `isAlone`, for an app of its own, and `data` for a view;
 * - `needs`, the reason that statements are only type-checked and not run;
 * - `command`, which prints it when run in `files`, or `isDrawing` if it is no code at all.
 */
export const FIXTURES = {
  'docs/addresses.md': {
    files: {
      'routes/_about.op': '$title',
      'routes/_issue.ts': HANDLER,
      'routes/_print.op': '$content',
      'routes/staff/index.ts': HANDLER,
      'routes/_identity.ts': 'export default () => undefined',
    },
  },
  'docs/cli.md': {
    samples: { 'is never closed': { command: 'rotas build', files: { 'routes/a.op': '<p>$x[[' } } },
  },
  'docs/deploying.md': {
    samples: {
      'only Workers have': {
        command: 'rotas build --target vercel',
        files: {
          'routes/live.ts':
            "import 'rotas'\n\nexport const GET = () => {\n  const pair = new WebSocketPair()\n}",
        },
      },
    },
  },
  'docs/handlers.md': { files: HOME },
  'docs/languages.md': {
    files: {
      'vocabulary/en.json': JSON.stringify({
        basket: 'basket',
        hello: 'Hello, {name}!',
        items: ['{count} item', '{count} items'],
      }),
    },
    samples: { '$L|basket': { data: { customer: 'you', rows: [1, 2], total: 9.5 } } },
  },
  'docs/locks.md': {
    files: { 'routes/sign-in.ts': HANDLER, 'routes/sign-out.ts': "export const POST = () => ''" },
  },
  'docs/mapper.md': {
    samples: { 'cloudflare:workers': { needs: 'workerd' }, ROTAS_GATEWAY_URL: { needs: 'a gateway' } },
  },
  'docs/migrations.md': {
    files: {
      'migrations/0001_schema.sql': `create table user (id integer primary key, age text);
create table post (id integer primary key, user_id integer references user on delete cascade);`,
    },
  },
  'docs/models.md': {
    files: {
      ...HOME,
      'models/comment.ts': `import { belongsTo, model } from 'rotas/model'
export default model('comment', { author: belongsTo('user') })`,
    },
    samples: {
      // The prefix would hide the tables that the other samples use, and so gets an app of its own.
      "tablePrefix: 'blog_', //": {
        isAlone: true,
        files: {
          'migrations/0001_blog.sql': 'create table blog_post (published_at integer, views integer);',
        },
      },
    },
  },
  'docs/orbit.md': { files: OWN_MAIN },
  'docs/routes.md': {
    files: { 'routes/api/_api.ts': "import { Hono } from 'hono'\nexport const api = new Hono()" },
    samples: { "prefix: '/blog'": { isAlone: true }, 'hono/mount': { isAlone: true, files: OWN_MAIN } },
  },
  'docs/sites.md': {
    files: {
      'applications/board/routes/index.ts': HANDLER,
      'node_modules/rotas-shop/package.json': '{ "name": "rotas-shop" }',
      'node_modules/rotas-shop/routes/index.op': 'Shop',
      'node_modules/rotas-shop/rotas.config.ts': "export default { settings: { currency: 'EUR' } }",
      'routes/_identity.ts': 'export default () => undefined',
      'sites/harbour.example/routes/index.op': 'Harbour',
      'sites/harbour.example/public/style.css': '',
    },
    samples: { 'the default site': { isDrawing: true }, '[assets]': { file: 'wrangler.toml' } },
  },
  'docs/static.md': {
    files: {
      'routes/admin/_middleware.ts': 'export default []',
      'public/admin/logo.svg': '',
      'public/admin/report.txt': '',
      'public/_private/invoices/1.txt': '',
    },
    samples: { '[assets]': { file: 'wrangler.toml' } },
  },
  'docs/testing.md': { samples: { 'await using': { needs: 'vitest' } } },
  'docs/validation.md': { samples: { 'routes/join.op': { path: '/join' } } },
  'docs/views.md': {
    files: {
      ...POST,
      'routes/_card.op': '$post|title',
      'routes/samples/_dates.ts': 'export const dayOf = (date: Date) => date.toDateString()',
    },
  },
}
