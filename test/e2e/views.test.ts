import { expect, test } from 'vitest'
import { form, serve } from '../support/worker.ts'

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')

const app = serve({
  'routes/_layout.op': '<root $title>$content</root>',
  'routes/_404.html': 'lost',
  'routes/alone.op': '#!/usr/bin/env op.cgi\nYou passed $web|input|msg.',
  'routes/card.ts': `export const GET = (web) => web.query.plain ? 'plain' : { title: '<T>', rows: Promise.resolve([{ n: 1 }, { n: 2 }]) }`,
  'routes/card.op': `$rows[[$include{ '_row.op', unit = 'kg' }]]$include{ '/_row', { n = 3 } }`,
  'routes/_row.op': '$n$unit;',
  'routes/code.op': `$ts{[[ const n: number = await Promise.resolve(2); title = 'set'; return '<' ]]}$n$ts{[[ n += 1 ]]}$n $if{ n }[[$it]]`,
  'routes/null.ts': `export const GET = () => ({ origin: null })`,
  'routes/null.html': `?(origin ?? 'none')`,
  'routes/link.op': `$link{ '/a/{b}', b = 'x/y', q = '1&2' } $(link('/c', { d = 1 }))`,
  'routes/broken.op': 'one\n  $user|name',
  'routes/shop/_layout.html': '<shop ?(owner)>?(content)</shop>',
  'routes/shop/_layout.ts': `export default (web) => web.query.leave ? web.redirect('/') : { owner: Promise.resolve('O') }`,
  'routes/shop/list.ts': `export const GET = () => ({ items: ['a', '<b>'] })`,
  'routes/shop/list.html': `<? for (const item of items as string[]) { if (item === 'a') { ?>A<? } else { ?>?( item + ")" )<? } } write(Math.max(1, 2)) ?>`,
  'routes/saved/bom.op': '\ufeffé\r\n$("x")',
  'routes/saved/wide.op': utf16('é\r\n$("x")'),
  'routes/saved/code.ts': utf16(
    `import { x } from './_x.ts'\r\nimport { y } from '../../lib/y.ts'\r\nexport const GET = () => 'é' + x + y`,
  ),
  'routes/saved/_x.ts': '\ufeffexport const x = 1',
  'lib/y.ts': 'export const y = 2',
})

test.each([
  ['a view alone is a page', '/alone?msg=<hi>', '<root >You passed &lt;hi&gt;.</root>'],
  ["a controller's data fills its view, includes and layout", '/card', '<root &lt;T&gt;>1kg;2kg;3;</root>'],
  ['a string from a controller skips the view', '/card?plain=1', 'plain'],
  ['$ts prints what it returns and shares its variables', '/code', '<root set>&lt;23 3</root>'],
  ['null data is not taken for a global', '/null', '<root >none</root>'],
  ['$link builds addresses', '/link', '<root >/a/x%2Fy?q=1%262 /c?d=1</root>'],
  ['layouts nest, each with its controller', '/shop/list', '<root ><shop O>A&lt;b&gt;)2</shop></root>'],
  ['an error page has the layouts of its folder', '/shop/nope', '<root >lost</root>'],
  ['a BOM and CRLF change nothing', '/saved/bom', '<root >é\nx</root>'],
  ['nor does UTF-16', '/saved/wide', '<root >é\nx</root>'],
  ['nor UTF-16 in code', '/saved/code', 'é12'],
])('%s', async (_, path, expected) => {
  expect(await app.text(path)).toBe(expected)
})

test('a page takes POST too, and is sent as HTML', async () => {
  const response = await app.fetch('/alone', form({ msg: 'posted' }))
  expect(await response.text()).toContain('You passed posted.')
  expect(response.headers.get('content-type')).toBe('text/html; charset=utf-8')
})

test("a layout's controller can answer in place of the page", async () => {
  expect((await app.fetch('/shop/list?leave=1')).status).toBe(302)
})

test("an error in a view is logged with the view's line", async () => {
  expect((await app.fetch('/broken')).status).toBe(500)
  await expect.poll(() => app.logs().join()).toContain('routes/broken.op:2:3: user is nil')
})
