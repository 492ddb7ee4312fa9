import { describe, expect, test } from 'vitest'
import { sampleProblems } from './check.ts'
import { commandProblems } from './commands.ts'
import { FIXTURES } from './fixtures.ts'
import { brokenLinks, PAGES, readPage, samplesIn, spansIn } from './markdown.ts'

describe.each(PAGES)('%s', (page) => {
  const text = readPage(page)

  test('has samples that build, type-check and run', async () => {
    expect((await sampleProblems(text, FIXTURES[page])).join('\n')).toBe('')
  })

  test('names only real commands and flags', () => {
    expect(spansIn(text).flatMap((span) => commandProblems(span, { isInSentence: true }))).toEqual([])
  })

  test('links only to files and headings that exist', () => {
    expect(brokenLinks(page, text)).toEqual([])
  })
})

test('every fixture belongs to a page', () => {
  expect(PAGES).toEqual(expect.arrayContaining(Object.keys(FIXTURES)))
})

describe('a wrong page', () => {
  const fenced = (language, code) => `\`\`\`${language}\n${code}\n\`\`\`\n`

  // The samples of a group share one app, and each must be caught.
  test.each([
    [
      'with no app',
      [
        ['sh', 'npx rotas deploy', 'There is no command deploy'],
        ['sh', 'cd app && npx rotas build --minify # small', 'build has no option --minify'],
        ['sh', 'npx rotas match GET', 'match needs URL'],
        ['sh', 'npm run nothing', 'there is no script nothing'],
        ['toml', 'name = app', 'Invalid TOML'],
        ['json', '{ a: 1 }', 'JSON'],
        ['jsonc', '{ "a" 1 }', 'ColonExpected'],
        ['python', 'print(1)', 'nothing checks this sample'],
        ['', '$ npx rotas --version\n0.0.0', '--version prints'],
      ],
    ],
    [
      'by the build',
      [
        ['html', '<p>$rows[[</p>', 'never closed'],

        ['ts', '// routes/a.ts\nexport const get = () => 1', 'rename get to GET'],
      ],
    ],
    ['in its SQL', [['sql', 'alter table nothing add a text;', 'nothing']]],
    ['in its settings', [['ts', "// rotas.config.ts\nexport default { prefx: '/a' }", 'prefx']]],
    [
      'by its types, or as it runs',
      [
        ['ts', 'await web.models.post.findByColour(1)', "'findByColour' does not exist"],
        ['ts', "// routes/a.ts\nexport const GET: Handler = () => 'a'", "Cannot find name 'Handler'"],
        ['ts', "fill('$a', { a: 1 }) // '2'", 'strictly deep-equal'],
        ['ts', "await models.post.findAll('colour = ?', [1])", 'colour'],
        ['html', '$missing|field', 'missing'],
        [
          'ts',
          "import { livr } from 'rotas/livr'\nconst a = livr({ n: ['required', 'integer'] })\n// { n: string }",
          "'true' is not assignable",
        ],
      ],
    ],
  ])('is caught %s', async (_, samples) => {
    const problems = await sampleProblems(
      samples.map(([language, code]) => fenced(language, code)).join('\n'),
    )
    for (const [, , problem] of samples) expect(problems.join('\n')).toContain(problem)
  })

  test('is caught where a fence is left open, or a fixture has lost its sample', async () => {
    expect(() => samplesIn('```ts\nlet a\n')).toThrow('never closed')
    expect(await sampleProblems('', { samples: { gone: {} } })).toEqual([expect.stringContaining('"gone"')])
  })

  test('is caught by its links', () => {
    const text = '# A `b`\n[1](#a-b) [2](#c) [3](routes.md#order) [4](routes.md#none) [5](none.md) `[6](x)`'
    expect(brokenLinks('docs/page.md', text)).toEqual(['#c', 'routes.md#none', 'none.md'])
  })
})
