import { expect, test } from 'vitest'
import { serve } from '../support/worker.ts'

// Each row becomes a view of its own, in a folder with no layout.
const VIEWS = [
  ['an empty view is empty', '', ''],
  ['an expression may hold parentheses and comments', '?( ")" + (1 /* ) */) )<?xml?>', ')1<?xml?>'],
  ['spaces may stand before else', '<? if (0) { ?>a<? } ?>\n<? else { ?>b<? } ?>', 'b'],
  ['a block needs no braces', '<? for (const n of [1, 2]) ?>a<? if (0) ?>?(1)', 'aa'],
  [
    'switch spans tags',
    '<i class="<? switch (2) { ?>\n<? case 1: ?>a<? break; case 2: ?>b<? break; default: ?>c<? } ?>">',
    '<i class="b">',
  ],
  ['write takes many values, and can be passed on', '<? write(1, "<"); [3, 4].forEach(write) ?>', '1&lt;34'],
  ['what an expression writes comes before its value', '?( (write("a"), "b") )', 'ab'],
  [
    'a name of its own is not the builtin',
    '<? for (const section of [1]) { const write = (x) => x + 1 ?>?( write(section) )<? } ?>',
    '2',
  ],
  ['return ends the view', 'a<? if (true) return ?>b', 'a'],
  ['a returned value is sent in its place', 'a<? return { b: 1 } ?>', '{"b":1}'],
  [
    'catch drops the output of its try',
    'a<? try { ?><b title="?( null.x )"><? } catch { ?>?("<")<? } ?>',
    'a&lt;',
  ],
  [
    'a list prints its items, except in a script',
    '?( ["<", [raw("<br>"), null]] )<script>?( [1] )</script>',
    '&lt;<br><script>[1]</script>',
  ],
  ['a promise is awaited', '?( Promise.resolve("<") )', '&lt;'],
  [
    'code may await',
    '<? for (const n of await Promise.resolve([1])) { ?>?(n)?( include("_slow.op") )<? } ?>',
    '1slow',
  ],
  ['code may import', `<? import { b } from 'rotas/html' ?>?( b('<') )`, '<b>&lt;</b>'],
  ['web.input is data', '?( web.input.a ?? "none" ) ?( link("/a/{b}", { b: 1 }) )', 'none /a/1'],
  [
    'values are escaped for their place',
    '<? const x = "javascript:<" ?><a href="?(x)" onclick="f(?(x))"><script>f(<? write(x) ?>)</script>',
    '<a href="about:invalid#unsafe" onclick="f(&quot;javascript:\\u003c&quot;)"><script>f("javascript:\\u003c")</script>',
  ],
  [
    'branches may each close a tag',
    '<a<? if (1) { ?> href="?("a:b")"><? } else { ?>><? } ?>?("a:b")',
    '<a href="about:invalid#unsafe">a:b',
  ],
  [
    'a function prints in the context of its call',
    '<? function put(x) { write(x) } ?><script><? put("a") ?></script>',
    '<script>"a"</script>',
  ],
  [
    'a function may call itself',
    '<? const down = (n) => { if (n) { ?><i>?(n)<? down(n - 1) ?></i><? } }; down(2) ?>',
    '<i>2<i>1</i></i>',
  ],
  [
    'sections are inserted in any order',
    `a<? section('x') ?><b><? section('y') ?>y<? section('x') ?></b><? section('content') ?>c<? insert('y') ?>?( insert('x') )`,
    'acy<b></b>',
  ],
  [
    'views of both syntaxes include each other',
    `<? const unit = 'kg'; include('_row', { n: 1 }); [2].forEach((n) => include('_row', { n })) ?>`,
    '1kg!2kg!',
  ],
  [
    "an include's variables stay its own",
    `<? const mark = 'mine'; include('_row', { n: 1 }) ?>?( include('_mark.op') )`,
    '1!mine',
  ],
  ['a controller is chained', `<? include('_side') ?>`, 'side 1'],
  ['forward goes to another view', `a<? forward('_side') ?>`, 'side 1'],
]

const app = serve({
  ...Object.fromEntries(VIEWS.map(([, view], i) => [`routes/v${i}.html`, view])),
  'routes/_slow.op': `$ts{[[ return Promise.resolve('slow') ]]}`,
  'routes/_row.html': `<? const mark = '!' ?>?(n)?(unit)<? include('_mark.op') ?>`,
  'routes/_mark.op': '$mark',
  'routes/_side.ts': 'export default () => ({ n: 1 })',
  'routes/_side.html': 'side ?(n)',
  'routes/_print.html': 'print(?(content))',
  'routes/in/_layout.html': `<title>?(title)</title><? insert('head') ?>|<? insert('content') ?>`,
  'routes/in/deep/_layout.html': `<? section('head') ?><meta><? section('content') ?>(?(content))`,
  'routes/in/deep/index.html': `<? const title = 'T' ?>body<? section('head') ?><link>`,
  'routes/in/choose.html': `<? if (web.query.print) layout('/_print'); else if (web.query.bare) layout(false) ?>x`,
  'routes/fails.html': '<? const a = null ?>\n<p>?( a.b )</p>',
  'routes/late.html': `<?\n  [1].forEach(() => { include('_slow.op') }) ?>`,
})

test.each(VIEWS.map((row, i) => [row[0], i, row[2]]))('%s', async (_, i, expected) => {
  expect(await app.text(`/v${i}`)).toBe(expected)
})

test.each([
  ['/in/deep', '<title>T</title><link><meta>|(body)'],
  ['/in/choose', '<title></title>|x'],
  ['/in/choose?print=1', 'print(x)'],
  ['/in/choose?bare=1', 'x'],
])('%s is wrapped as it asks', async (path, expected) => {
  expect(await app.text(path)).toBe(expected)
})

test.each([
  ['/fails', 'routes/fails.html:2:6: Cannot read'],
  ['/late', 'routes/late.html:2:23: this view awaits, so a plain function cannot include it'],
])('the error in %s names its line', async (path, logged) => {
  expect((await app.fetch(path)).status).toBe(500)
  await expect.poll(() => app.logs().join()).toContain(logged)
})
