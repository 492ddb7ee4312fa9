import { join } from 'node:path'
import { build as bundle } from 'esbuild'
import { expect, test } from 'vitest'
import { build } from '../../src/build/build.ts'
import { formatProblem } from '../../src/build/problem.ts'
import { writeApp } from '../support/files.ts'

const appOf = (files) =>
  writeApp(Object.fromEntries(Object.entries(files).map(([file, text]) => [`routes/${file}`, text])))

test.each([
  [
    { 'a.op': '<p>\n<a href="javascript:$x">' },
    'a.op:2:21: a value in a javascript: URL cannot be made safe;',
  ],
  [
    { 'a.op': `<a href="javascript:$include{ '_b' }">`, '_b.op': '\n$x' },
    '_b.op:2:1: a value in a javascript: URL',
  ],
  [{ 'a.op': '<script>\nf()\n' }, 'a.op:2:4: this view ends inside <script>;'],
  [{ 'a.op': `$section{ 'a' }[[<a ]]>` }, 'a.op:1:1: this section ends inside a tag;'],
  [{ 'a.op': '$include{ name }' }, 'a.op:1:1: the build finds the file to include; name it in quotes'],
  [{ 'a.op': `$include{ '..\\\\..\\\\x.op' }` }, 'is outside the app;'],
  [{ 'a.op': `$include{ '/../../x' }` }, 'is outside the app;'],
  [{ 'a.op': `$include{ 'a.op/b\\0' }` }, 'a.op:1:1: there is no'],
  [{ 'a.op': `$include{ '../wrangler.toml' }` }, 'there is no wrangler.toml.op to include'],
  [{ 'a.op': `$ts{[[\n forward('b') ]]}` }, 'a.op:2:2: there is no routes/b.op to forward to;'],
  [
    { 'a.op': `$forward{ 'b' }`, 'b.html': `<? include('a') ?>` },
    'makes a cycle (routes/a.op → routes/b.html → routes/a.op)',
  ],
  [{ 'a.op': '$b{}', '_b.op': '$c', '_c.op': '$b' }, '_c.op:1:1: this include makes a cycle'],
  [{ 'a.op': `$layout{ '_b' }`, '_b.op': 'x' }, '_b.op:1:1: this layout never shows the page;'],
  [{ 'a.op': `$ts{[[ import { a } from './_b.ts' ]]}` }, 'a.op:1:27: there is no routes/_b.ts to import;'],
  [
    { 'a.ts': `export const GET = (web) =>\n web.page('b.op')` },
    'a.ts:2:2: there is no view at routes/b.op;',
  ],
  [{ 'a.ts': `export const GET = (web) => web.page('../../b.op')` }, 'is outside the app;'],
  [{ 'a.html': '<? if (a) { ?><script><? } ?>?(b)' }, 'a.html:1:32: this value may be'],
  [
    { 'a.html': '<? for (;;) { ?>?(a)<script><? if (b) continue ?></script><? } ?>' },
    'a.html:1:19: this value may be',
  ],
  [
    { 'a.html': '<? function f() { write(a) } f() ?><script><? f() ?></script>' },
    'a.html:1:19: this value may be',
  ],
  [{ 'a.html': `<a <? section('b') ?>>` }, 'a.html:1:7: this section would start inside a tag;'],
  [{ 'a.html': 'a\n<? } ?>' }, 'a.html:2:'],
  [{ 'a.html': 'a\n<? } { ?>' }, 'a.html:2:4: this } closes nothing;'],
  [{ 'a.html': 'é🚢\n<? /* 🚢 */ const = 1 ?>' }, 'a.html:2:19: '],
  [{ 'a.op': '$ts{[[ return a[b[0]] ]]}' }, 'if the text in [[ ]] holds ]], write [=[ ]=]'],
  [
    { 'a.html': '<? f()\nimport a from "a" ?>' },
    "a.html:2:1: a view's code is the body of a function; put it first",
  ],
  [
    { 'a.op': '$ts{[[ export const a = 1 ]]}' },
    "a.op:1:8: a view's code is the body of a function; remove export",
  ],
  [{ 'a.OP': '' }, 'a.OP:1:1: an extension is in lower case; rename this to a.op'],
  [{ 'a.op': Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]) }, 'a.op:1:1: this is binary or UTF-32'],
])('%j fails the build', async (files, expected) => {
  await expect(build(appOf(files))).rejects.toThrow(expected)
})

test.each([
  ['Only $5.00', '1:6: $5 is read as a name, so a price would vanish; write $$5'],
  ['$rows[[$1.50]]', '1:8: $1 is read as a name'],
  ['$rows[[$10k]]', '1:8: $10k is read as a name'],
  ["<script>$('#a').hide()</script>", '1:9: this is read as a value of the page; if it is jQuery, write $$('],
  ['<script>$(document)\n.ready(go)</script>', 'if it is jQuery'],
  ['<a onclick="$(el).hide()">', 'if it is jQuery'],
  ['<script>$(function () { go() })</script>', 'if it is jQuery'],
  ['$(a != b)', '1:1: this is not a whole expression, so it is printed as it stands; write ~= for !='],
  ['$(a && b)', 'write and for &&'],
  ['$(a || b)', 'write or for ||'],
  ['$(a ? b : c)', 'write a and b or c'],
  ['$price€', '€ is read as a part of the name; write $(price)€'],
  ['$rows [[$name]]', 'remove the space'],
])('%j gets one warning', async (page, expected) => {
  const { warnings } = await build(
    appOf({ '_a.op': page, 'a.op': `$include{ '_a' }<svg>$include{ '_a' }</svg>` }),
  )
  expect(warnings.map(formatProblem)).toEqual([expect.stringContaining(expected)])
})

test.each([
  '$$5.00 $$$price $rows[[$1=$2 $1|name]] $(price)€ $préço',
  `<script>$$('#a').hide(); $.ajax(); f($(a + 1), $b, "$c")</script>$('text').hide()`,
])('%j gets none', async (page) => {
  expect((await build(appOf({ 'a.op': page }))).warnings).toEqual([])
})

test.each([
  [{ 'a.ts': `export const GET = () => 'x'` }, []],
  [{ 'a.op': '$x' }, ['web/views/render']],
  [{ 'a.op': `$(model('x'))` }, ['model/mapper', 'web/views/render']],
  [
    { 'a.ts': `export const GET = (web) => web.page('_b')`, '_b.op': '' },
    ['web/views/named', 'web/views/render'],
  ],
  [{ 'a.ts': `export const GET = (web) => web.pageInline('')` }, ['cosmo/parse', 'html/context/advance']],
])('%j ships only what it uses', async (files, expected) => {
  const root = appOf(files)
  await build(root)
  const { metafile } = await bundle({
    entryPoints: [join(root, '.rotas/worker.js')],
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  })
  const shipped = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([, input]) => input.bytesInOutput > 0)
    .map(([file]) => file)
  const optional = [
    'cosmo/parse',
    'html/context/advance',
    'html/elements',
    'model/mapper',
    'web/views/named',
    'web/views/render',
  ]
  expect(optional.filter((name) => shipped.includes(`dist/${name}.js`))).toEqual(expected)
})
