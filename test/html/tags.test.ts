import { html as honoHtml } from 'hono/html'
import { expect, test } from 'vitest'
import { fill } from '../../src/cosmo/index.ts'
import {
  a,
  br,
  button,
  div,
  fragment,
  img,
  input,
  li,
  p,
  pre,
  raw,
  script,
  style,
  tag,
  textarea,
  time,
  ul,
  xmlTag,
} from '../../src/html/index.ts'
import { typeErrors } from '../support/files.ts'

const [feed, pubDate] = ['rss', 'pubDate'].map(xmlTag)

test.each([
  [div({ id: 'x' }, p('text')), '<div id="x"><p>text</p></div>'],
  [div(), '<div></div>'],
  [p('<', 1, 0, 2n, null, undefined, false, true), '<p>&lt;102</p>'],
  [ul([[li('a')], new Set([li('b')])]), '<ul><li>a</li><li>b</li></ul>'],
  [fragment(br(), '&', img({ alt: '' })), '<br>&amp;<img alt="">'],
  [input({ checked: true, disabled: false, name: null, size: 0 }), '<input checked size="0">'],
  [div({ 'aria-hidden': true, draggable: false }), '<div aria-hidden="true" draggable="false"></div>'],
  [div({ class: ['a', false, '', 'b"'] }), '<div class="a b&quot;"></div>'],
  [div({ title: raw('a&amp;"b"') }), '<div title="a&amp;&quot;b&quot;"></div>'],
  [
    div({ style: { fontSize: '2em', '--myColour': 'red;top:0', top: null } }),
    '<div style="font-size:2em;--myColour:unsafe"></div>',
  ],
  [time({ datetime: new Date(0) }), '<time datetime="1970-01-01T00:00:00.000Z"></time>'],
  [a({ HREF: ' javascript:x' }), '<a HREF="about:invalid#unsafe"></a>'],
  [a({ href: new URL('https://a.test/?b&c') }), '<a href="https://a.test/?b&amp;c"></a>'],
  [button({ onclick: raw('f("a" && 1)') }), '<button onclick="f(&quot;a&quot; &amp;&amp; 1)"></button>'],
  [div({ 'hx-vals': { a: '<' } }), '<div hx-vals="{&quot;a&quot;:&quot;\\u003c&quot;}"></div>'],
  [script("console.log('Hi')"), "<script>console.log('Hi')</script>"],
  [script('f("<', '/script>", ', { a: '<' }, ')'), '<script>f("<\\/script>", {"a":"\\u003c"})</script>'],
  [style('a > b {} </style>'), '<style>a > b {} <\\/style></style>'],
  [textarea(p('x')), '<textarea>&lt;p&gt;x&lt;/p&gt;</textarea>'],
  [pre('\nx'), '<pre>\n\nx</pre>'],
  [tag('my-card')({ open: true }, 'x'), '<my-card open>x</my-card>'],
  [
    feed({ ok: true }, pubDate('a\0&'), xmlTag('link')('x'), xmlTag('atom:link')()),
    '<rss ok="true"><pubDate>a&amp;</pubDate><link>x</link><atom:link/></rss>',
  ],
])('%s is made as written', (made, expected) => {
  expect(String(made)).toBe(expected)
})

test('Html passes between tags, templates and hono/html, escaped once', () => {
  const fromHono = honoHtml`<i>${p('&')}${'&'}</i>`
  expect(fill('$x', { x: div(fromHono) })).toBe('<div><i><p>&amp;</p>&amp;</i></div>')
})

test.each([
  [() => tag('a b'), '"a b" cannot name a tag'],
  [() => div({ 'a="1" b': 1 }), 'cannot name an attribute'],
  [() => button({ onClick: 'f()' }), 'onClick of <button> is code'],
  [() => br('x'), '<br> can hold nothing'],
  [() => div('x', { id: 1 }), '<div> was given an object'],
  [() => div(p), '<div> was given a function; call it'],
  [() => div(Promise.resolve('x')), 'await it first'],
  [() => div({ id: {} }), 'id of <div> was given an object'],
])('a misuse is refused (%#)', (make, reason) => {
  expect(make).toThrow(reason)
})

test('tags are typed', () => {
  const errors = typeErrors({
    'routes/index.ts': `import { html } from 'hono/html'
      import { br, div, type Html, p } from 'rotas/html'
      export const GET = async (): Promise<Html> => div({ id: 'x', class: ['a', false] }, p(p('text'), 1), [br()], await html\`<i></i>\`)
      br('text')
      div('text', { id: 'x' })
      div(p)`,
  })
  expect(errors.map((error) => /\((\d+),/.exec(error)?.[1])).toEqual(['4', '5', '6'])
})
