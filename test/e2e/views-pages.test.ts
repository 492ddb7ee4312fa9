import { describe, expect, test } from 'vitest'
import { form, serve } from '../support/worker.ts'

const PARTS = {
  'migrations/1.sql': `create table post (id integer primary key, title text, model text, link text);
    insert into post (title) values ('<A>'), ('B');
    create table note (id integer primary key, post_id integer, body text);
    insert into note (post_id, body) values (1, 'x'), (1, 'y');`,
  'models/post.ts': `import { model } from 'rotas/model'
    export default model('post', { remarks() { return this.models.note.findAllByPostId(this.id) } })`,
  'lib/shout.ts': 'export const shout = (text) => text.toUpperCase()',
  'routes/_value.op': '$x',
  'routes/_open.op': '<a href="',
  'routes/_badge.op': '<b class="$tone">$it</b>',
  'routes/_slow.op': '$(web.models.post:find(2).title)',
  'routes/_head.op': `$section{ 'head' }[[<link>]]`,
  'routes/_frame.op': `[$insert{ 'head' }|$insert{ 'content' }|$insert{ 'none' }$who]`,
  'routes/_frame.ts': `export default async () => ({ who: 'frame' })`,
  'routes/_inner.op': `$layout{ '_frame' }($content)`,
  'routes/_side.ts': `export default (web) => web.query.stop ? new Response('stopped') : { n: web.models.post.findAll() }`,
  'routes/_side.op': '$(#n) $unit',
  'routes/_vars.ts': `export default () => ({ given: 'G' })`,
  'routes/_away.op': `$redirect{ '/there' }`,
  'routes/_mail.txt.op': `$('<')`,
  'routes/tile.op': 'tile $it',
  'routes/target.ts': `export const GET = () => ({ verb: 'got' }); export const POST = () => ({ verb: 'posted' })`,
  'routes/target.op': '$self|verb $x',
}

// Each row becomes a page of its own.
const PAGES = [
  [
    'a query is awaited where it is looped over',
    '$(web.models.post:findAll({ order = "id" }))[[$title;]]',
    '&lt;A&gt;;B;',
  ],
  ['so is a method of each row', `$(model('post'):findAll())[[$id($remarks[[$body]])]]`, '1(xy)2()'],
  [
    'and a promise in any expression',
    `$ts{[[ const p = model('post').find(1) ]]}$p|title $if{ p.id == 1 }[[one]] $(#p:remarks())`,
    '&lt;A&gt; one 2',
  ],
  ['and an included page that waits', `a$include{ '_slow.op' }c`, 'aBc'],
  [
    'a selector can be a query',
    `$web|models|post|findAll[[$id]] $web|models|note|findAll{ 'id > ?', { 0 }, order = 'id desc' }[[$body]]`,
    '12 yx',
  ],
  [
    'a class is shared whole',
    '$ts{[[ class A { static f() { return [1, 2] } } ]]}$ts{[[ return A.f() ]]}',
    '12',
  ],
  ['mapper makes models', `$(mapper:new('note'):findByBody('y').id)`, '2'],
  [
    'model takes methods',
    `$ts{[[ return (await model('post', { loud() { return this.title + '!' } }).find(2)).loud() ]]}`,
    'B!',
  ],
  ['$model names a model for the page', `$model{ 'note' }$(note:find(1).body)`, 'x'],
  [
    'a row is not saved or deleted by a name',
    `$(model('post'):findAll())[[$delete$save$self|delete]]$(#model('post'):findAll())`,
    '2',
  ],
  [
    'a null column does not call the helper of its name',
    `$(model('post'):findAll())[[($model$link$link{ '/p/{id}', id = id })]]`,
    '(/p/1)(/p/2)',
  ],
  [
    '$ts shares what it declares or assigns',
    '$ts{[[ const { a, b: [c] } = { a: 1, b: [2] }; function f() { return 3 } d = 4 ]]}$a$c$f$d',
    '1234',
  ],
  ['$ts that returns early leaves the rest unset', '$ts{[[ if (true) return; const a = 1 ]]}($a)', '()'],
  ['$ts sees the item of a loop', '$map{ 1, 2 }[[$ts{[[ return it * 2 ]]}]]', '24'],
  [
    '$ts imports',
    `$ts{[[ import { shout } from '../lib/shout'\n import { b } from 'rotas/html'\n return b(shout('<a')) ]]}$(shout('c'))`,
    '<b>&lt;A</b>C',
  ],
  [
    'what $ts returns is escaped for its place',
    `<script>f($ts{[[ return { a: '<' } ]]})</script>`,
    '<script>f({"a":"\\u003c"})</script>',
  ],
  [
    '$ts includes',
    `$ts{[[ return raw(include('_slow.op') + [1, 2].map((x) => include('_value.op', { x })).join('')) ]]}`,
    'B12',
  ],
  [
    '$if calls a function with the other arguments',
    '$ts{[[ const sum = (a, b) => a + b ]]}$if{ sum, 1, 2 }[[$it]]',
    '3',
  ],
  [
    '$fill does not inherit',
    '$ts{[[ const a = 1 ]]}$fill{ b = a }[[($a$b)]]$fill{ { c = 2 } }[[$c]]',
    '(1)2',
  ],
  [
    'a sibling is called by name',
    `$badge{ '<', tone = 'red' } $tile{ 1 } $slow`,
    '<b class="red">&lt;</b> tile 1 B',
  ],
  [
    'data wins over a sibling, and a bare name never runs a route',
    `$inject{ slow = 'mine' }[[$slow]]($tile)`,
    'mine()',
  ],
  [
    'an include is escaped for each place where it stands',
    `$inject{ x = 'javascript:<' }[[$include{ '_value.op' }<script>$include{ '_value.op' }</script>$include{ '_open.op' }$x">]]`,
    'javascript:&lt;<script>"javascript:\\u003c"</script><a href="about:invalid#unsafe">',
  ],
  ['a name with no extension brings its controller', `$include{ '_side', unit = 'posts' }`, '2 posts'],
  ['a controller alone gives variables', `$include{ '_vars' }$given`, 'G'],
  ['finish discards the page', `before$finish{ raw('<i>') }after`, '<i>'],
  ['finish with nothing sends nothing', 'before$finish{}', ''],
  ['finish in code sends data as JSON', 'before$ts{[[ finish([1]) ]]}', '[1]'],
  ['forward discards the page', `before$forward{ '_value.op', x = 1 }after`, '1'],
  ['forward in code runs the controller', `before$ts{[[ forward('target', { x: 1 }) ]]}`, 'got 1'],
  [
    'a chosen layout has its controller, and the sections',
    `$layout{ '_frame.op' }a$include{ '_head.op' }$section{ 'head' }[[$('<')]]b`,
    '[<link>&lt;|ab|frame]',
  ],
  ['a layout may choose its own', `$layout{ '_inner' }a`, '[|(a)|frame]'],
  [
    'a catch does not swallow finish',
    `$ts{[[ try { try { null.a } catch ({ name }: Error) { finish(name) } } catch { return 'caught' } ]]}`,
    'TypeError',
  ],
  [
    'a view that is not markup gives text',
    `$(web:page('_mail.txt'))$ts{[[ return include('_mail.txt') ]]}`,
    '&lt;&lt;',
  ],
  ['web.page works in a page', `$(web:page('_value', { x = 1 }))`, '1'],
]

const app = serve({
  ...PARTS,
  ...Object.fromEntries(PAGES.map(([, page], i) => [`routes/p${i}.op`, page])),
  'routes/count.op': '$ts{[[ app.n = (app.n ?? 0) + 1 ]]}$app|n',
  'routes/go.op': `$ts{[[ web.setCookie('a', 'b') ]]}$if{ web.input.code }[[$ts{[[ redirect('/c', 303) ]]}]]$include{ '_away.op' }`,
  'routes/chained.op': `a$include{ '_side' }`,
  'routes/relay.op': `$forward{ 'target' }`,
  'routes/both.op': '$ts{[[ const { a } = await web.input(); web.status = 201 ]]}$a $web|input|a',
  'routes/fails.op': `\n$ts{[[\n  const a = 1\n  a.b.c\n]]}`,
  'routes/rejects.op': `\n $(model('post'):findAll('nope = 1'))[[]]`,

  'routes/in/_layout.op': '<main title="$content">$content</main>',
  'routes/in/_layout.ts': `export default (web) => { web.headers.set('x-layout', 'ran') }`,
  'routes/in/index.op': '<b>"&amp;"</b>',
  'routes/in/bare.op': '$layout{ false }bare',
  'routes/in/maybe.op': '$if{ web.query.bare }[[$layout{ false }]]x',
  'routes/in/feed.xml.op': `<?xml version="1.0"?><title>$('&\\0')</title><d><![CDATA[$('<b>]]>')]]></d>`,
  'routes/in/data.json.op': `{ "a": $('"'), "b": [ $concat{ { 1, 2 } }[[$it]] ] }`,
  'routes/in/robots.txt.op': `$('<&>')`,

  'routes/page.ts': `import { draw } from '../lib/draw.ts'\nexport const GET = (web) => draw(web)`,
  'lib/draw.ts': `export const draw = (web) => web.query.name
    ? web.page(web.query.name, { x: Promise.resolve('<') })
    : web.page('/tile.op', { it: 1 })`,
  'routes/inline.ts': `export const POST = async (web) =>
    web.pageInline(await web.request.text(), { x: '<', post: await web.models.post.find(1) })`,
})

test.each(PAGES.map((row, i) => [row[0], i, row[2]]))('%s', async (_, i, expected) => {
  expect(await app.text(`/p${i}`)).toBe(expected)
})

test('app outlives a request', async () => {
  expect([await app.text('/count'), await app.text('/count')]).toEqual(['1', '2'])
})

test('redirect leaves the page, from code or an include, and keeps its cookies', async () => {
  const answer = async (path) => {
    const { status, headers } = await app.fetch(path)
    return [status, headers.get('location'), headers.get('set-cookie').slice(0, 3)]
  }
  expect([await answer('/go'), await answer('/go?code=1')]).toEqual([
    [302, '/there', 'a=b'],
    [303, '/c', 'a=b'],
  ])
})

test("a chained controller's response is sent, and forward keeps the method", async () => {
  expect([await app.text('/chained?stop=1'), await app.text('/relay', form({}))]).toEqual([
    'stopped',
    'posted ',
  ])
})

test('web.input is both data and a function in one page', async () => {
  const response = await app.fetch('/both', form({ a: '1' }))
  expect([response.status, await response.text()]).toEqual([201, '1 1'])
})

test.each([
  ['/fails', 'routes/fails.op:4:3: Cannot read'],
  ['/rejects', 'routes/rejects.op:2:2: '],
])('the error in %s names its line', async (path, logged) => {
  expect((await app.fetch(path)).status).toBe(500)
  await expect.poll(() => app.logs().join()).toContain(logged)
})

test.each([
  ['/in', 'text/html', 'ran', '<main title="&lt;b&gt;&quot;&amp;&quot;&lt;/b&gt;"><b>"&amp;"</b></main>'],
  ['/in/bare', 'text/html', null, 'bare'],
  ['/in/maybe', 'text/html', 'ran', '<main title="x">x</main>'],
  ['/in/maybe?bare=1', 'text/html', 'ran', 'x'],
  [
    '/in/feed.xml',
    'application/xml',
    null,
    '<?xml version="1.0"?><title>&amp;</title><d><![CDATA[<b>]]]]><![CDATA[>]]></d>',
  ],
  ['/in/data.json', 'application/json', null, '{ "a": "\\"", "b": [ 1, 2 ] }'],
  ['/in/robots.txt', 'text/plain', null, '<&>'],
])('%s has its type and its layout', async (path, type, layout, body) => {
  const response = await app.fetch(path)
  const { headers } = response
  expect([headers.get('content-type'), headers.get('x-layout'), await response.text()]).toEqual([
    `${type}; charset=utf-8`,
    layout,
    body,
  ])
})

describe('web.page', () => {
  test('renders a view that is named in quotes, or any partial', async () => {
    expect([await app.text('/page'), await app.text('/page?name=_value.op')]).toEqual(['tile 1', '&lt;'])
  })

  test('lets the view redirect', async () => {
    expect((await app.fetch('/page?name=_away')).headers.get('location')).toBe('/there')
  })

  test.each(['count.op', 'in/_layout.op', '../wrangler.toml', '__proto__'])(
    'does not reach %s by a computed name',
    async (name) => {
      expect((await app.fetch(`/page?name=${name}`)).status).toBe(500)
      await expect
        .poll(() => app.errors().at(-1).error.message)
        .toContain(`web.page has no view called "${name}"`)
    },
  )
})

describe('web.pageInline', () => {
  const inline = (body) => app.fetch('/inline', { method: 'POST', body })

  test('renders a template on workerd, with the helpers of Pages', async () => {
    const response = await inline(
      `#!op\n$if{ x }[[<a href="$link{ '/a', q = it }">$post|title</a>]]$fill{ y = 1 }[[$x$y]]`,
    )
    expect(await response.text()).toBe('<a href="/a?q=%3C">&lt;A&gt;</a>1')
  })

  test('reaches only its data', async () => {
    expect(await (await inline('($web$app$mapper$post|models$post|delete$value)')).text()).toBe('()')
  })

  test.each([
    ['$ts{[[ return 1 ]]}', 'inline page:1:1: ts is nil'],
    [`\n$include{ '_value.op' }`, 'inline page:2:1: include is nil'],
    ['<script>', 'this page ends inside <script>'],
    ['$map{ 1, 2, 3, 4, 5, 6, 7, 8 }[['.repeat(12) + ']]'.repeat(12), 'more than 5000000 steps'],
  ])('refuses %s', async (source, reason) => {
    expect((await inline(source)).status).toBe(500)
    await expect.poll(() => app.logs().join()).toContain(reason)
  })
})
