// What is public stays supported, so a change to these lists is a decision.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { REPOSITORY, typeErrors } from './support/files.ts'

const ELEMENTS = `a abbr address area article aside audio b base bdi bdo blockquote body br button canvas caption
  cite code col colgroup data datalist dd del details dfn dialog div dl dt em embed fieldset figcaption figure
  footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html i iframe img input ins kbd label legend li link main
  map mark menu meta meter nav noscript object ol optgroup option output p picture pre progress q rp rt ruby s
  samp script search section select slot small source span strong style sub summary sup svg table tbody td
  template textarea tfoot th thead time title tr track u ul video wbr`

const VALUES = {
  '.': 'mount orbit reparse',
  './router': 'PatternError Rotas exact glob lua pattern reparse template',
  './html': `escape fragment raw tag xmlTag ${ELEMENTS}`,
  './cosmo': 'TemplateError cfor compile cond f fill makeConcat raw',
  './model':
    'ConflictError ConstraintError ModelError atomic belongsTo everyRow hasMany increment mapper model sql',
  './gateway': 'default gateway',
  './sqlite': 'sqlite',
  './validate': 'readForm validate',
  './livr': 'livr',
  './cache': 'cache',
  './testing': 'startApp',
}

const TYPES = {
  '.': 'Config Env Handler Identity Job Limits OrbitApp Routes Settings Terms User Web',
  './router': 'Matcher Params ReversibleMatcher RotasApp',
  './html': 'Attributes Child Html Tag',
  './cosmo': 'FillOptions Helper Template',
  './model': 'Aliases Definitions Driver Mapper MapperOptions Model Models Row Sql Tables Unit',
  './gateway': 'GatewayOptions',
  './sqlite': 'SqliteDriver SqliteOptions',
  './validate': 'Form Schema',
  './cache': 'CacheOptions',
  './testing': 'StartOptions TestApp',
}

const { exports } = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8'))

test('the package has these public paths, and no others', () => {
  const paths = Object.keys(exports).filter((path) => !/^\.\/(?:internal|package\.json)/.test(path))
  expect(paths).toEqual(Object.keys(VALUES))
})

test.each(Object.entries(VALUES))('%s exports these values, and no others', async (path, names) => {
  const module = await import(pathToFileURL(join(REPOSITORY, exports[path].default)).href)
  expect(Object.keys(module).sort()).toEqual(names.split(/\s+/).sort())
})

test('each public type can be imported, and Web shows none of its workings', () => {
  const imports = Object.entries(TYPES).map(
    ([path, names]) => `import type { ${names.replaceAll(' ', ', ')} } from 'rotas${path.slice(1)}'`,
  )
  const route = `${imports.join('\n')}
    const hasOnlyNames: keyof Web extends string ? true : false = true
    export const GET = () => ({ hasOnlyNames })`
  expect(typeErrors({ 'routes/index.ts': route })).toEqual([])
})
