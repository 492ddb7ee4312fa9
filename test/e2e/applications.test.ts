import { readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { REPOSITORY } from '../support/files.ts'
import { send } from '../support/http.ts'
import { serve, wranglerToml } from '../support/worker.ts'

const SHOP = 'node_modules/rotas-shop'
const shop = {
  'package.json': '{ "name": "rotas-shop", "type": "module" }',
  'rotas.config.ts': `export default {
    settings: { currency: 'EUR', tax: -1.5 },
    addresses: [{ matches: 'old', view: '_card' }, { ends: '.txt', view: '_card' }],
  }`,
  'migrations/0001_item.sql':
    "create table item (id integer primary key, name text);\ninsert into item values (1, 'rope');",
  'models/item.ts':
    "import { model } from 'rotas/model'\nexport default model('item', { label() { return 'shop ' + this.name } })",
  'public/logo.txt': 'shop logo',
  'public/kept.txt': 'shop kept',
  'routes/_middleware.ts':
    "export default async (c, next) => { await next(); c.header('x-shop', c.get('web').link('/')) }",
  'routes/_layout.op': '[shop $content]',
  'routes/_404.op': 'no such item',
  'routes/_price.ts': 'export const price = 1',
  'routes/_unit.ts': "export const unit = 'each'",
  'routes/_card.op': "card $link{ '/item/{id}', id = 1 }",
  'routes/index.op': "$include{ '_card.op' } $self|mark",
  'routes/index.ts': "export const GET = () => ({ mark: '!' })",
  'routes/item/[id=int].ts': `import { price } from '../_price.ts'
    export const GET = async (web) => [(await web.models.item.find(web.params.id)).label(), price, web.settings, web.site]`,
  'routes/named.ts': "export const GET = (web) => web.page('_card.op')",
  'routes/file.ts': "export const GET = (web) => web.serveStatic('logo.txt')",
  'routes/lua.ts':
    "export const path = [{ lua: '^/n(%d+)$' }, { pattern: '/p/:x' }, { glob: '*.gif' }]\nexport const GET = (web) => [web.params]",
  'routes/slow.html': '<? await null ?>?(web.link("/"))',
}

const FILES = {
  ...Object.fromEntries(Object.entries(shop).map(([file, text]) => [`${SHOP}/${file}`, text])),
  'wrangler.toml': wranglerToml(
    '[assets]\ndirectory = ".rotas/public"\nbinding = "ASSETS"\nrun_worker_first = ["/_sites/*"]',
  ),
  'rotas.config.ts':
    "export default { settings: { name: 'root' }, applications: { shop: { package: 'rotas-shop' } } }",
  'migrations/0001_more.sql': "insert into item values (2, 'oar');",
  'routes/_middleware.ts':
    "export default async (c, next) => { await next(); c.header('x-site', c.get('web').link('/')) }",
  'routes/_layout.op': "($link{ '/' } $web|settings|name $content)",
  'routes/index.ts': "export const GET = (web) => web.page('shop/_card.op')",
  'routes/shop/sale.op': 'sale',

  'sites/bücher.example/rotas.config.ts': `export default {
    domains: ['books.example'],
    prefix: '/x',
    applications: { shop: { package: 'rotas-shop', prefix: '', settings: { currency: 'CHF' } } },
  }`,
  'sites/bücher.example/models/item.ts':
    "import { model } from 'rotas/model'\nexport default model('item', { label() { return 'own' } })",
  'sites/bücher.example/applications/shop/routes/_card.html': Buffer.from('\ufeffown card', 'utf16le'),
  'sites/bücher.example/applications/shop/routes/_price.ts': 'export const price = 2',
  'sites/bücher.example/applications/shop/routes/extra.ts':
    "import { unit } from './_unit.ts'\nexport const GET = (web) => unit + web.link('/')",
  'sites/bücher.example/applications/shop/public/logo.txt': 'own logo',
}

// A package finds rotas only in node_modules, and not as the package that holds the test's app.
const app = serve(FILES, undefined, (root) =>
  symlinkSync(REPOSITORY, join(root, 'node_modules/rotas'), 'junction'),
)

const BOOKS = 'xn--bcher-kva.example'

test.each([
  ['', '/shop', '(/ root [shop card /shop/item/1 !])'],
  ['', '/shop/item/2', '["shop oar",1,{"currency":"EUR","tax":-1.5},""]'],
  ['', '/shop/named', 'card /shop/item/1'],
  ['', '/', 'card /shop/item/1'],
  ['', '/shop/sale', '(/ root sale)'],
  ['', '/shop/nothing', '(/ root [shop no such item])'],
  ['', '/shop/old', '(/ root [shop card /shop/item/1])'],
  ['', '/shop/a/b.txt', '(/ root [shop card /shop/item/1])'],
  ['', '/shopping.txt', 'Not Found'],
  ['', '/shop/logo.txt', 'shop logo'],
  ['', '/shop/file', 'shop logo'],
  ['', '/shop/n7', '[["7"]]'],
  ['', '/shop/p/q', '[{"x":"q"}]'],
  ['', '/shop/a.gif', '[{}]'],
  ['', '/n7', 'Not Found'],
  ['', '/shop/slow', '(/ root [shop /shop])'],
  ['', '/shop/extra', '(/ root [shop no such item])'],
  [BOOKS, '/x/', '[shop own card !]'],
  ['www.books.example.', '/x/item/1', `["own",2,{"currency":"CHF","tax":-1.5},"${BOOKS}"]`],
  [BOOKS, '/x/named', 'own card'],
  [BOOKS, '/x/extra', 'each/x/'],
  [BOOKS, '/x/logo.txt', 'own logo'],
  [BOOKS, '/x/file', 'own logo'],
  [BOOKS, '/x/kept.txt', 'shop kept'],
  [BOOKS, '/x/shop/sale', 'Not Found'],
])('%s%s gives %s', async (host, path, text) => {
  expect((await send(app, host, path)).text).toBe(text)
})

test("the site's middleware and the application's each get their own links", async () => {
  const { headers } = await send(app, '', '/shop/item/1')
  expect([headers['x-site'], headers['x-shop']]).toEqual(['/', '/shop'])
  expect((await send(app, '', '/shop/sale')).headers['x-shop']).toBe(undefined)
})

test("the application's migration is copied ahead of the app's own", () => {
  const folder = join(app.root, 'migrations')
  expect(readdirSync(folder)).toEqual(['0000_shop_0001_item.sql', '0001_more.sql'])
  expect(readFileSync(join(folder, '0000_shop_0001_item.sql'), 'utf8')).toContain(
    shop['migrations/0001_item.sql'],
  )
})
