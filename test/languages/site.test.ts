import { describe, expect, test } from 'vitest'
import { form, serve } from '../support/worker.ts'

const json = JSON.stringify
const handler = (body) => `export const GET = async (web) => ${body}`

const FILES = {
  'rotas.config.ts': `export default { languages: ['en', 'fr', 'fr-CA', 'ru'], applications: { shop: '/shop' } }`,
  'vocabulary/en.json': json({
    basket: 'basket',
    hello: 'Hello, {name}',
    items: { '=0': 'no items', one: '{count} item', other: '{count} items' },
    risky: '<b>"&',
    onlyEnglish: ['{count} cat', '{count} cats'],
    where: 'site',
    pay: 'Pay the site',
    name: 'Name',
    length: 'Length',
    constructor: 'Builder',
    bind: 'Bind',
    ['__proto__']: 'Proto',
  }),
  'vocabulary/fr.json': `\ufeff{\r\n"basket": "panier", "hello": "Bonjour, {name}", "where": "site (fr)",\r\n"items": ["{count} article", "{count} articles"], "constructor": "constructeur" }`,
  'vocabulary/fr-CA.json': json({ basket: 'chariot', ordinal: ['{count}re', '{count}ième'] }),
  'vocabulary/ru.json': json({ items: ['{count} товар', '{count} товара', '{count} товаров'] }),
  'vocabulary/near/en.json': json({ where: 'folder' }),
  'vocabulary/near/page/en.json': json({ where: 'page' }),
  'vocabulary/_404/en.json': json({ where: 'lost' }),

  'routes/page.op': `$l|basket $L|basket $(l('items', 0)), $(L('items', 1200)), $l{ 'hello', name = '<i>' } $web|l|basket $web|language`,
  'routes/view.html': `?(l.basket) ?(L.basket) ?(l('items', 1)) ?(web.l('hello', { name: 'Al' }))`,
  'routes/code.ts': handler(
    `[web.l.basket, web.L.basket, web.l('items', 22), web.l('onlyEnglish', 0), web.l.nowhere]`,
  ),
  'routes/odd.op': `$l|name $l|length $L|constructor $l|bind $l|__proto__ $l|toString`,
  'routes/odd2.html': `<? const { l } = web ?>?(l.name) ?(l.length) ?(L.constructor) ?(l.bind) ?(l.__proto__) ?(l.toString)`,
  'routes/shared.op': `$ts{[[ const { l } = web ]]}$l|basket $(l('items', 2)) $ts{[[ return l.basket ]]}`,
  'routes/risky.op': `<p title="$l|risky">$l|risky</p><script>f($l|risky)</script>`,
  'routes/own.op': `$inject{ l = { basket = 'mine' }, format = 'A4' }[[$l|basket $format]] [$l$L$format]`,
  'routes/formats.op': `$ts{[[ const day = new Date('2026-03-14T09:30Z') ]]}$(format.number(1234.5))|$format|currency{ 9.5, 'EUR' }|$(format.date(day))|$format|date{ day, month = 'long' }|$(web.format.ordinal(2))`,
  'routes/plain.ts': handler(`({ plain: true })`),
  'routes/varied.ts': handler(`new Response(web.l.basket, { headers: { vary: 'Origin, cookie' } })`),
  'routes/language.ts': `export const POST = async (web) => [web.setLanguage((await web.input()).to ?? null), web.language]`,

  'routes/near/_layout.op': '$l|where($content)',
  'routes/near/page.op': '$l|where $said',
  'routes/near/page.ts': handler('({ said: web.l.where })'),
  'routes/near/other.op': '$l|where',
  'routes/onward.op': `$forward{ 'near/page.op' }`,

  'routes/about/_layout.op': 'en[$content]',
  'routes/about/_layout.fr.op': 'fr[$content]',
  'routes/about/index.op': `About $who <a title="$include{ '_note.op' }">`,
  'routes/about/index.fr.op': `À propos de $who <a title="$include{ '_note.op' }">`,
  'routes/about/index.ru.op': '$layout{ false }О нас',
  'routes/about/index.ts': handler(`({ who: '"us"' })`),
  'routes/about/_note.op': 'note',
  'routes/about/_note.fr-CA.op': 'note de $who',
  'routes/named.ts': handler(`web.page(String(web.query.view), { who: 'x' })`),
  'routes/_404.op': 'Lost: $l|where',
  'routes/_404.fr.op': 'Perdu',
  'routes/feed.op': 'page',
  'routes/feed.xml.op': '<feed/>',
  'routes/feed.xml.fr.op': '<flux/>',
  'routes/feed.js.op': 'script()',

  'routes/_identity.ts': `export default (web) => web.cookies.user && { id: 1, keys: ['Admin'], language: web.cookies.user }`,
  'routes/secret.ts': `export const locks = ['Admin']\n${handler('({})')}`,
  'routes/secret.op': 'Secret',
  'routes/secret.fr.op': 'Confidentiel',
  'routes/leak.op': `$include{ 'secret.op' }`,

  'routes/cached.ts': `import { cache } from 'rotas/cache'
    let runs = 0
    export const GET = cache((web) => web.l.basket + ++runs)
    export const POST = async (web) => (await cache.invalidate(web, '/cached'), 'ok')`,

  'applications/shop/vocabulary/en.json': json({ pay: 'Pay the shop', till: 'till', where: 'shop' }),
  'applications/shop/vocabulary/fr.json': json({ pay: 'Payer', till: 'caisse', where: 'boutique' }),
  'applications/shop/vocabulary/deal/en.json': json({ where: 'deal' }),
  'applications/shop/routes/index.op': '$l|pay, $l|till, $l|where',
  'applications/shop/routes/deal.ts': handler('web.l.where'),
  'applications/shop/routes/terms.op': 'Terms',
  'applications/shop/routes/terms.fr.op': 'Conditions',
  'routes/till.op': '$l|till',

  'sites/plain.test/rotas.config.ts': `export default { applications: { shop: '/shop' } }`,
  'sites/plain.test/routes/index.op': 'plain',
  'sites/german.test/vocabulary/de.json': json({ basket: 'Korb' }),
  'sites/german.test/routes/index.op': '$l|basket $l|hello',
}

const app = serve(FILES)
const asking = (language, headers) => ({ headers: { 'accept-language': language, ...headers } })
const said = (path, language) => app.text(path, asking(language))
const direct = (url, init) => app.worker().fetch(url, init)

describe('terms', () => {
  test.each([
    ['/page', 'en', 'basket Basket no items, 1,200 items, Hello, &lt;i&gt; basket en'],
    ['/page', 'fr', 'panier Panier 0 article, 1\u202f200 articles, Bonjour, &lt;i&gt; panier fr'],
    ['/view', 'fr', 'panier Panier 1 article Bonjour, Al'],
    ['/view', 'fr-CA', 'chariot Chariot 1 article Bonjour, Al'],
    ['/shared', 'fr', 'panier 2 articles panier'],
    ['/odd', 'fr', 'Name Length Constructeur Bind Proto toString'],
    ['/odd2', 'fr', 'Name Length Constructeur Bind Proto toString'],
    ['/own', 'fr', 'mine A4 []'],
    ['/formats', 'en', '1,234.5|€9.50|March 14, 2026|March|2nd'],
    ['/formats', 'fr', '1\u202f234,5|9,50\u00a0€|14 mars 2026|mars|2e'],
    ['/formats', 'fr-CA', '1\u00a0234,5|9,50\u00a0€|14 mars 2026|mars|2ième'],
  ])('%s in %s is %s', async (path, language, text) => {
    expect(await said(path, language)).toBe(text)
  })

  test("a missing term falls back to the default language, with that language's plurals, and then to its name", async () => {
    expect(await app.json('/code', asking('ru'))).toEqual([
      'basket',
      'Basket',
      '22 товара',
      '0 cats',
      'nowhere',
    ])
    expect((await app.json('/code', asking('fr')))[3]).toBe('0 cats')
  })

  test('a term is escaped for its place', async () => {
    const [, markup, script] = /^(.*)<script>f\((.*)\)<\/script>$/.exec(await app.text('/risky'))
    expect(markup).toBe('<p title="&lt;b&gt;&quot;&amp;">&lt;b&gt;&quot;&amp;</p>')
    expect([script.includes('<'), JSON.parse(script)]).toEqual([false, '<b>"&'])
  })

  test.each([
    ['/near/page', 'en', 'page(page page)'],
    ['/near/other', 'en', 'folder(folder)'],
    ['/near/page', 'fr', 'site (fr)(site (fr) site (fr))'],
    ['/onward', 'en', 'page '],
    ['/nothing', 'en', 'Lost: lost'],
    ['/shop/', 'en', 'Pay the site, till, site'],
    ['/shop/', 'fr', 'Payer, caisse, site (fr)'],
    ['/shop/deal', 'en', 'deal'],
    ['/till', 'fr', 'caisse'],
  ])('the nearest vocabulary wins: %s in %s is %s', async (path, language, text) => {
    expect(await (await app.fetch(path, { ...asking(language), redirect: 'follow' })).text()).toBe(text)
  })

  test("a site has only its own languages, and one with none shows an application's default", async () => {
    const german = await direct('http://german.test/', asking('fr'))
    expect([await german.text(), german.headers.get('content-language'), german.headers.get('vary')]).toEqual(
      ['Korb hello', 'de', null],
    )
    expect(await (await direct('http://plain.test/shop/', asking('fr'))).text()).toBe(
      'Pay the shop, till, shop',
    )
    expect(await (await direct('http://plain.test/shop/terms', asking('fr'))).text()).toBe('Terms')
  })
})

describe('a view for each language', () => {
  test.each([
    ['/about/', 'en', 'en[About &quot;us&quot; <a title="note">]'],
    ['/about/', 'fr', 'fr[À propos de &quot;us&quot; <a title="note">]'],
    ['/about/', 'fr-CA', 'fr[À propos de &quot;us&quot; <a title="note de &quot;us&quot;">]'],
    ['/about/', 'ru', 'О нас'],
    ['/nothing', 'fr', 'Perdu'],
    ['/named?view=about/_note', 'fr-CA', 'note de x'],
    ['/shop/terms', 'fr', 'Conditions'],
    ['/feed.xml', 'fr', '<flux/>'],
    ['/feed.js', 'fr', 'script()'],
    ['/feed', 'fr', 'page'],
  ])('%s in %s is %s', async (path, language, text) => {
    expect(await (await app.fetch(path, { ...asking(language), redirect: 'follow' })).text()).toBe(text)
  })

  test('it keeps the format of its page', async () => {
    expect((await app.fetch('/feed.xml', asking('fr'))).headers.get('content-type')).toMatch(
      /^application\/xml/,
    )
  })

  test.each(['/about/index.fr', '/secret.fr', '/feed.xml.fr', '/shop/terms.fr'])(
    '%s is no address',
    async (path) => {
      expect((await app.fetch(path)).status).toBe(404)
    },
  )

  test("it has its page's locks, also where it is included", async () => {
    for (const path of ['/secret', '/leak']) {
      expect((await app.fetch(path, asking('fr'))).status).toBe(401)
      expect(await app.text(path, asking('fr', { cookie: 'user=x' }))).toBe('Confidentiel')
    }
  })
})

describe('the choice of language', () => {
  const chosen = async (headers, country = 'XX') =>
    (await direct('http://localhost/page', { headers, cf: { country } })).headers.get('content-language')

  test.each([
    [{ cookie: 'a=1; rotas_language=ru', 'accept-language': 'fr' }, 'FR', 'ru'],
    [{ cookie: 'rotas_language=de', 'accept-language': 'fr' }, 'RU', 'fr'],
    [{ cookie: 'x_rotas_language=ru; rotas_language=%' }, 'XX', 'en'],
    [{ 'accept-language': 'de' }, 'RU', 'ru'],
    [{ 'accept-language': 'de' }, 'DE', 'en'],
    [{ 'accept-language': '' }, 'constructor', 'en'],
    [{ 'accept-language': `fr,${'x;'.repeat(7900)}` }, 'RU', 'fr'],
  ])(
    'case %#: the cookie, then the header, then the country, then the default',
    async (headers, country, tag) => {
      expect(await chosen(headers, country)).toBe(tag)
    },
  )

  test('setLanguage sets a cookie and applies at once, refuses what the site lacks, and forgets', async () => {
    const post = async (fields) => {
      const response = await app.fetch('/language', {
        ...form(fields),
        headers: { cookie: 'rotas_language=ru' },
      })
      return [...(await response.json()), response.headers.get('set-cookie')]
    }
    const rest = 'Path=/; HttpOnly; SameSite=Lax'
    expect(await post({ to: 'fr' })).toEqual([true, 'fr', `rotas_language=fr; Max-Age=31536000; ${rest}`])
    expect(await post({ to: 'de\r\nx: y' })).toEqual([false, 'ru', null])
    expect(await post({})).toEqual([true, 'en', `rotas_language=; Max-Age=0; ${rest}`])
  })

  test("a signed-in user's language follows them to open pages, and yields to their own choice", async () => {
    const visit = async (cookie) => {
      const response = await app.fetch('/secret', asking('en', { cookie }))
      return [await response.text(), response.headers.get('set-cookie')?.split(';')[0]]
    }
    expect(await visit('user=fr')).toEqual(['Confidentiel', 'rotas_language=fr.user'])
    expect(await visit('user=fr; rotas_language=fr.user')).toEqual(['Confidentiel', undefined])
    expect(await visit('user=en; rotas_language=fr.user')).toEqual(['Secret', 'rotas_language=en.user'])
    expect(await visit('user=fr; rotas_language=en')).toEqual(['Secret', undefined])
    expect(await chosen({ cookie: 'rotas_language=fr.user' })).toBe('fr')
  })

  test.each([
    ['/page', 'fr', 'Accept-Language, Cookie'],
    ['/nothing', 'fr', 'Accept-Language, Cookie'],
    ['/varied', 'fr', 'Origin, cookie, Accept-Language'],
    ['/plain', null, null],
  ])('%s has Content-Language %s and Vary %s', async (path, language, vary) => {
    const { headers } = await direct(`http://localhost${path}`, asking('fr'))
    expect([headers.get('content-language'), headers.get('vary')]).toEqual([language, vary])
  })

  test('the cache keeps one page for each language, however it was chosen, and drops them together', async () => {
    const get = async (headers, country = 'XX') => {
      const response = await direct('http://localhost/cached', { headers, cf: { country } })
      const told = ['cache-status', 'content-language', 'vary'].map((name) => response.headers.get(name))
      return [await response.text(), ...told]
    }
    const [miss, hit, vary] = ['Rotas; fwd=miss; stored', 'Rotas; hit', 'Accept-Language, Cookie']
    expect(await get({ cookie: 'rotas_language=fr' })).toEqual(['panier1', miss, 'fr', vary])
    expect(await get({ 'accept-language': 'en-US' })).toEqual(['basket2', miss, 'en', vary])
    expect(await get({ 'accept-language': 'fr-BE,de;q=0.3' })).toEqual(['panier1', hit, 'fr', vary])
    expect(await get({}, 'FR')).toEqual(['panier1', hit, 'fr', vary])
    expect(await get({ cookie: 'rotas_language=en', 'accept-language': 'fr' })).toEqual([
      'basket2',
      hit,
      'en',
      vary,
    ])
    await app.fetch('/cached', { method: 'POST' })
    expect(await get({ 'accept-language': 'fr' })).toEqual(['panier3', miss, 'fr', vary])
  })
})
