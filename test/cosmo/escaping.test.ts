import { html } from 'hono/html'
import { describe, expect, test } from 'vitest'
import { raw } from '../../src/cosmo/index.ts'
import { b } from '../../src/html/index.ts'
import { BACK_ENDS } from './back-ends.ts'

const UNSAFE = 'about:invalid#unsafe'

// Each row: the template, the value of $x, and what is printed in its place.
const PLACES = [
  ['<p>$x</p>', `<"'&>`, '&lt;&quot;&#39;&amp;&gt;'],
  ['a < $x', '<', '&lt;'],
  ['<p>$x</p>', html`<i>${'&'}</i>`, '<i>&amp;</i>'],
  ['<a title="$x">', '" onclick="x', '&quot; onclick=&quot;x'],
  ['<a title="$x">', raw('a&amp;b'), 'a&amp;b'],
  ["<a title='$x'>", raw(`<b class='c'>`), '&lt;b class=&#39;c&#39;&gt;'],
  ['<a title=$x id=a>', 'a onclick=b', 'a&#32;onclick&#61;b'],
  ['<a title=$x id=a>', '', '""'],
  ['<a title=a$x>', '', ''],
  ['<input $x>', 'checked disabled', 'checked disabled'],
  ['<input $x>', 'onfocus=go()', 'onfocus&#61;go()'],
  ['<input $x>', raw('size="3"'), 'size="3"'],
  ['<a data-$x="1">', 'a onclick', 'a&#32;onclick'],
  ['<h$x>', 2, '2'],
  ['<$x>', 'img src=x', 'img&#32;src&#61;x'],
  ['<title>$x</title>', b('</title>'), '&lt;b&gt;&lt;/title&gt;&lt;/b&gt;'],
  ['<textarea><a href="$x"></textarea>', 'javascript:a b', 'javascript:a b'],
  ['<!-- $x> -->', '--', '&#45;&#45;'],
  ['<!-- <script> -->$x', '"', '&quot;'],
  ['<!-->$x', '-', '-'],
  ['<svg><title/></svg><a href="$x"><title></title>', 'javascript:go()', UNSAFE],
  ['<svg><style/></svg>$x', 'hello, you!', 'hello, you!'],
  ['<script>r = a.new / a.in / 2; q = $x</script>', 'go()', '"go()"'],
  ['<script>r = a.new / b; q = $x</script>', 'go()', '"go()"'],
  [`<p v-else-if="k == '$x'">`, "'", '\\u0027'],

  ['<a href="$x">', 'https://a.test/b c?d=1&e=é#f', 'https://a.test/b%20c?d=1&amp;e=%C3%A9#f'],
  ['<a href="$x">', 'mailto:a@b.test', 'mailto:a@b.test'],
  ['<a href="$x">', '/a:b%20', '/a:b%20'],
  ['<a href="$x">', 'javascript:alert(1)', UNSAFE],
  ['<A HREF = " $x">', ' \tJaVa\nScript:alert(1)', UNSAFE],
  ['<a href=$x>', 'vbscript:x', UNSAFE],
  ['<a href="java$x">', 'script:alert(1)', UNSAFE],
  ['<a href="$x">', html`${'javascript:alert(1)'}`, UNSAFE],
  ['<a href="$x">', raw('/a?b&amp;c'), '/a?b&amp;c'],
  ['<a href="$x">', 'javascript&colon;x', 'javascript&amp;colon;x'],
  ['<form action="$x">', 'data:text/html,x', UNSAFE],
  ['<button formaction="$x">', 'javascript:x', UNSAFE],
  ['<use xlink:href="$x">', 'data:image/svg+xml,x', UNSAFE],
  ['<img src="$x">', 'data:image/png;base64,AA==', 'data:image/png;base64,AA=='],
  ['<img src="data:image/png;base64,$x">', 'A+/=', 'A+/='],
  ['<img srcset="$x">', 'a.png 1x, b.png 2x', 'a.png 1x, b.png 2x'],
  ['<animate values="$x">', '/a;javascript:x', UNSAFE],
  ['<a href="/files/$x">', 'a/b:c"', 'a/b:c%22'],
  ['<a href="/$x">', '/evil.test', '%2Fevil.test'],
  ['<a href="/$x">', '\\evil.test', '%5Cevil.test'],
  ['<a href="/s?q=$x">', "a&b=c/d é'\ud800", 'a%26b%3Dc%2Fd%20%C3%A9%27%EF%BF%BD'],
  ['<a href="/s?a=1&amp;q=$x">', '#', '%23'],
  ['<a href="/s#$x">', 'a b', 'a%20b'],
  ['<iframe srcdoc="$x">', '<b>', '&amp;lt;b&amp;gt;'],
  ['<iframe srcdoc="$x">', b('"'), '&lt;b&gt;&amp;quot;&lt;/b&gt;'],

  ["<script>console.log('Hi'); f($x)</script>", '</script>', '"\\u003c/script\\u003e"'],
  ['<script>f($x)</script>', { a: [1, null, '\u2028'] }, '{"a":[1,null,"\\u2028"]}'],
  ['<script>f($x)</script>', undefined, 'null'],
  ['<script>f($x)</script>', false, 'false'],
  ['<script>a-$x</script>', -1, ' -1'],
  ['<script>for (;i<$x;);</script>', 3, '3'],
  ['<script>f($x)</script>', html`${'alert(1)'}`, '"alert(1)"'],
  ['<script>$x</script>', raw('f("</script>")'), 'f("<\\/script>")'],
  ["<script>f('$x')</script>", `'"\\\n`, '\\u0027\\u0022\\u005c\\u000a'],
  ['<script>f("a\\"$x")</script>', '"', '\\u0022'],
  ['<script>`a$x`</script>', '${`', '\\u0024\\u007b\\u0060'],
  ['<script>`${ {a: $x} }`</script>', 'a', '"a"'],
  ['<script>`${ {a: `b`} }$x`</script>', 'a', 'a'],
  ['<script>s.match(/[/]$x/)</script>', '.*/', '\\u002e\\u002a\\u002f'],
  ['<script>return /$x/</script>', '', '(?:)'],
  ['<script>a = b / $x</script>', 'a', '"a"'],
  ['<script>a++ / $x</script>', 'a', '"a"'],
  [`<script>a = /"/; f($x)</script>`, 'a', '"a"'],
  ["<script>// it's\nf($x)</script>", 'a', '"a"'],
  ["<script>/* it's */ f($x)</script>", 'a', '"a"'],
  ["<script><!-- it's\nf($x)//--></script>", 'a', '"a"'],
  [`<a hx-vals='{"a": "$x"}'>`, '"', '\\u0022'],
  ['<script>/* $x */</script>', '*/\n', '\\u002a\\u002f\\u000a'],
  ['<script>"</SCRIPT >$x', '"', '&quot;'],
  ['<script type="application/ld+json">{"a": $x}</script>', '<', '"\\u003c"'],
  ['<script type="text/template"><p>$x</p></script>', '<a', '&lt;a'],
  ['<a onclick="f($x)">', 'a"', '&quot;a\\&quot;&quot;'],
  [`<a onclick="f('$x')">`, "');g('", '\\u0027);g(\\u0027'],
  ['<a onclick="f(&quot;$x&quot;)">', '"', '\\u0022'],
  ['<a @click="f($x)">', 'g()', '&quot;g()&quot;'],

  ['<p style="color: $x">', 'rgb(0 0 0 / 50%)', 'rgb(0 0 0 / 50%)'],
  ['<p style="width: $x">', 'calc(100% - var(--gap))', 'calc(100% - var(--gap))'],
  ['<p style="color: $x">', 'red; top: 0', 'unsafe'],
  ['<style>p { background: $x }</style>', 'url(//a.test)', 'unsafe'],
  ['<style>p { width: $x }</style>', 'calc(expression(f()))', 'unsafe'],
  ['<style>p { color: $x }</style>', '</style>', 'unsafe'],
  ['<style>$x</style>', raw('p > a { top: 0 }'), 'p > a { top: 0 }'],
  ['<style>p { content: "$x" }</style>', '"<', '\\22 \\3c '],
  ['<style>p { background: URL($x) }</style>', "/a').png", '/a%27%29.png'],
  [`<p style="background: url('$x')">`, 'javascript:x', UNSAFE],
  [`<style>/* ' */ p { top: $x }</style>`, ';', 'unsafe'],
]

describe.each(BACK_ENDS)('%s', (_, render) => {
  test.each(PLACES)('%s with %j', (template, x, printed) => {
    expect(render(template, { x })).toBe(template.replace('$x', () => printed))
  })

  test.each([
    ['<input$if{ x }[[ checked]] value="$x">', '<input checked value="a&amp;b">'],
    ['<a$if{ x }[[ id="a">]],[[>]]$x', '<a id="a">a&amp;b'],
    ['<a href="/s$if{ x }[[?q=]],[[/]]$x">', '<a href="/s?q=a%26b">'],
    ['<a href="$x?$l[[n=$it&amp;]]">', '<a href="a&amp;b?n=1&amp;n=%3C&amp;">'],
    ['<script>f([ $concat{ l }[[$it]] ])</script>', '<script>f([ 1, "\\u003c" ])</script>'],
    [`<a title="$concat{ l, '"' }[[$it]]">`, '<a title="1&quot;&lt;">'],
    ['<scr$if{ x }[[ipt]],[[ipt]]>$x', '<script>"a\\u0026b"'],
  ])('the context is followed through %s', (template, expected) => {
    expect(render(template, { x: 'a&b', l: [1, '<'] })).toBe(expected)
  })

  test.each([
    ['<a href="javascript:f($x)">', '1:23: a value in a javascript: URL'],
    ['<a href="&#106;ava\tscript&colon;$x">', 'a value in a javascript: URL'],
    ['<a href=javascript&colon;$x>', 'a value in a javascript: URL'],
    ['<a href="data:text/html,$x">', 'a value in a data: URL'],
    ['<a href="$x://a.test">', 'would choose the scheme'],
    ['<a $x="1">', 'a value names this attribute'],
    ['<a on$x = "1">', 'a value names this attribute'],
    ['<scr$x>', "a part of this tag's name"],
    ['<$(x)ipt>', "go on with a tag's name"],
    ['<a href=$x/b>', 'which has no quotes; add them'],
    ['<a id=$x$x>', 'which has no quotes; add them'],
    ['<script>"\\$x"</script>', 'the backslash before this value'],
    ['<script>"</$x>"</script>', 'could end the <script>'],
    ['<script><!--\nf("<script></script>", $x)</script>', 'hides where this script ends'],
    ['<iframe srcdoc="<a href=$x>">', 'among tags in srcdoc'],
    ['$if{ x }[[<script>]]$x', '1:21: this value may be inside <script> or in text'],
    ['<script>$l[["$it]]</script>', 'inside or outside a string'],
  ])('%s cannot be made safe, and does not compile', (template, reason) => {
    expect(() => render(template, {})).toThrow(reason)
  })

  test.each([
    ['<$x>', { x: 'SCRIPT' }, 'a value cannot name a <SCRIPT>'],
    ['<script>$concat{ l, x }[[1]]</script>', { l: [1, 2], x: ';f();' }, 'can stand between the blocks'],
  ])('%s refuses a value that would be code', (template, data, reason) => {
    expect(() => render(template, data)).toThrow(reason)
  })
})
