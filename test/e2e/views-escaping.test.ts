// Holds the escaping to parsers that share no code with it: workerd's for HTML, and oxc for JavaScript.
import * as fc from 'fast-check'
import { parseSync } from 'oxc-parser'
import { expect, test } from 'vitest'
import { fill } from '../../src/cosmo/index.ts'
import { serve } from '../support/worker.ts'

const app = serve({
  'worker.ts': `import { fill } from 'rotas/cosmo'

    async function outline(html) {
      const seen = []
      const rewriter = new HTMLRewriter()
        .on('*', {
          element({ tagName, attributes }) {
            const valued = [...attributes].filter(([name, value]) => value && /^(?:on|href|src)/.test(name))
            seen.push(tagName, ...valued.filter(([name, value]) => name[0] === 'o' || /^\\s*javascript:/i.test(value)).map(([name]) => name))
          },
        })
        .onDocument({ comments: () => void seen.push('comment') })
      await rewriter.transform(new Response(html)).text()
      return seen
    }

    export default {
      async fetch(request) {
        const results = []
        for (const [template, x, escape] of await request.json()) {
          try {
            const [mild, hostile] = ['x', x].map((x) => fill(template, { x, two: [1, 2] }, { escape }))
            results.push({ template, x, mild: await outline(mild), hostile: await outline(hostile) })
          } catch (error) {
            if (error.name !== 'TemplateError') throw error
          }
        }
        return Response.json(results)
      },
    }`,
})

const run = (tokens, maxLength) =>
  fc.array(fc.constantFrom(...tokens), { minLength: 1, maxLength, size: 'max' }).map((all) => all.join(''))

const MARKUP = `<p>|<a |<a href=|<a title=|<a href="|<a title='|<i onclick="f(|<i style="|>|">|'>|"|'| |/|?|-|<!--|-->|<script>|</script>|<style>|</style>|<textarea>|</textarea>|<title>|</title>|$if{ x }[[ id="a"]]|$two[[ $(x) ]]|$(x)|$(x)|$(x)|$(x)`
const HOSTILE = `"|'|>|<| |/|=|\\|-|--|-->|!|\n|<img src=x>| onload=f()|javascript:|java|script:|</script>|</style>|</title>|</textarea>|&quot;|x`

test('no value adds an element, a comment, a handler or a javascript: URL', async () => {
  const samples = await fc.sample(fc.tuple(run(MARKUP.split('|'), 9), run(HOSTILE.split('|'), 4)), {
    seed: 4,
    numRuns: 3000,
  })
  const changed = async (cases, escape) => {
    // The ending closes whatever is open, and shows whether the value has swallowed it.
    const body = JSON.stringify(
      cases.map(([start, x]) => [`${start}$(x) "'>--></script></style><hr>`, x, escape]),
    )
    const results = await app.json('/', { method: 'POST', body })
    expect(results.length).toBeGreaterThan(cases.length * 0.7)
    return results.filter(({ mild, hostile }) => mild.join() !== hostile.join())
  }
  expect(await changed(samples, true)).toEqual([])
  expect((await changed(samples.slice(0, 300), false)).length).toBeGreaterThan(30)
})

const STATEMENTS = [
  'f($x);',
  "f('a$x');",
  'f("\\"$x");',
  'f(`$x`);',
  'f(`${ {a: $x}.a }$x`);',
  'f(/a[/$x]$x/);',
  'a = b / $x / 2;',
  'a = b++ / $x;',
  "// it's $x\n",
  '/* " $x */',
  `f(/"/, /'/g, '"');`,
  'if (a) { f() } /`/.test($x);',
  'a = typeof /"/;',
  'a = b[0] / c.d / (1) / $x;',
]
const CODE = ['"', "'", '`', '\\', '${', '}', '/', '*/', '\n', '\u2028', ')', ';', 'g()', '+', ']', '//']

test('no value changes the shape of a script', async () => {
  const shape = (template, x) => {
    const { errors, program } = parseSync('a.js', fill(`<script>${template}</script>`, { x }).slice(8, -9))
    return [errors, JSON.stringify(program).match(/"type":"\w+"/g)]
  }
  await fc.assert(
    fc.property(run(STATEMENTS, 4), run(CODE, 5), (template, x) => {
      expect(shape(template, x)).toEqual([[], shape(template, 'x')[1]])
    }),
    { seed: 4, numRuns: 1000 },
  )
})
