import { html, raw as honoRaw } from 'hono/html'
import { expect, test } from 'vitest'
import { isHtml } from '../../src/html/html.ts'
import { escape, raw } from '../../src/html/index.ts'

test('escape covers text and both kinds of quoted attribute', () => {
  expect(escape(`a<b c="d" e='f'>&amp;é`)).toBe('a&lt;b c=&quot;d&quot; e=&#39;f&#39;&gt;&amp;amp;é')
})

test('Html passes through hono/html without being escaped again', () => {
  expect(String(html`<p>${raw('<b>&amp;</b>')}${'<'}</p>`)).toBe('<p><b>&amp;</b>&lt;</p>')
})

test("Hono's markup is Html, and parsed JSON cannot pose as it", () => {
  expect([raw(''), honoRaw('<'), JSON.parse('{"isEscaped":true}'), '<', null].map(isHtml)).toEqual([
    true,
    true,
    false,
    false,
    false,
  ])
})
