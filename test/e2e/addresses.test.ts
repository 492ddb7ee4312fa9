import { describe, expect, test } from 'vitest'
import { serve } from '../support/worker.ts'

describe('declared addresses', () => {
  const app = serve({
    'rotas.config.ts': `export default {
      addresses: [
        { matches: 'über uns', view: '_about', attributes: { title: 'About', __proto__: 'x' } },
        { matches: '/plain', view: '_about.op', layout: false },
        { matches: '/self', view: 'self', layout: '_bare' },
        { starts: '/go/', controller: '_params' },
        { ends: '.a+b', controller: '_params.ts' },
        { contains: '/tag-', controller: '_params' },
        { pattern: '/n/(%d+)', controller: '_params', view: '_about', attributes: { title: 'Own' } },
        { matches: '/inner', view: 'deep/_page' },
        { starts: '/docs', layout: '_bare', attributes: { title: 'Docs', level: 1 } },
        { starts: '/docs/b', attributes: { level: 2 } },
      ],
    }`,
    'routes/_layout.op': '[$title: $content]',
    'routes/_bare.op': '($content)',
    'routes/_about.op': 'about $who',
    'routes/_about.ts': "export const GET = (web) => ({ who: 'us' + (web.attributes.title ?? '') })",
    'routes/_params.ts': 'export const GET = (web) => ({ who: String(web.params) })',
    'routes/self.op': 'self',
    'routes/go/home.op': 'home',
    'routes/docs/[name].op': '$title $level',
    'routes/deep/_middleware.ts': "export default (c) => c.text('stopped')",
    'routes/deep/_page.op': 'deep',
  })

  test.each([
    ['/%C3%BCber%20uns', '[About: about usAbout]'],
    ['/plain', 'about '],
    ['/self', '(self)'],
    ['/go/a/b%20c', '{"who":"a/b c"}'],
    ['/go/home', '[: home]'],
    ['/x/y.a+b?q', '{"who":"/x/y"}'],
    ['/x/y.aab', 'Not Found'],
    ['/a/tag-b/c', '{"who":"/a,b/c"}'],
    ['/n/12', '[Own: about 12]'],
    ['/n/12x', 'Not Found'],
    ['/inner', 'stopped'],
    ['/docs/a', '(Docs 1)'],
    ['/docs/b', '(Docs 2)'],
  ])('%s gives %s', async (path, text) => {
    expect(await app.text(path)).toBe(text)
  })
})

describe('looseAddresses', () => {
  const ECHO = 'export const ALL = (web) => web.params'
  const app = serve({
    'rotas.config.ts': "export default { looseAddresses: true, prefix: '/p', suffix: '.html' }",
    'routes/Café/[name].ts': ECHO,
    'routes/straße.ts': ECHO,
    'routes/about.ts': ECHO,
    'routes/Ελλάδα.ts': ECHO,
    'routes/only/get.ts': 'export const GET = () => ({})',
    'routes/only/[slug].ts': 'export const GET = (web) => web.params',
    'routes/Files/[...path].ts': ECHO,
    'routes/Report/[id].json.ts': ECHO,
  })

  test.each([
    ['/ABOUT?Q=É', '/about?Q=%C3%89'],
    ['/About/', '/about/'],
    ['/ábout.HTML', '/about.html'],
    ['/cafe/José%2FX', '/Caf%C3%A9/Jos%C3%A9%2FX'],
    ['/cafe\u0301/x', '/Caf%C3%A9/x'],
    ['/STRASSE', '/stra%C3%9Fe'],
    ['/ΕΛΛΆΔΑ', `/${encodeURI('Ελλάδα')}`],
    ['/only/GET', '/only/get'],
    ['/ONLY/Other', '/only/Other'],
    ['/files/A/É', '/Files/A/%C3%89'],
    ['/report/Q.json', '/Report/Q.json'],
  ])('%s is sent to %s', async (path, location) => {
    const response = await app.fetch(`/p${path}`)
    expect([response.status, response.headers.get('location')]).toEqual([308, `/p${location}`])
    expect((await app.fetch(`/p${path}`, { redirect: 'follow' })).status).toBe(200)
  })

  test.each([
    ['/Café/X', 200],
    ['/%43af%c3%a9/X', 200],
    ['/only/Other', 200],
    ['/ελλαδα', 404],
    ['/report/Q.xml', 404],
    ['/NOTHING', 404],
  ])('%s gives %i at once', async (path, status) => {
    expect((await app.fetch(`/p${path}`)).status).toBe(status)
  })
})
