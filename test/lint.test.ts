import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { REPOSITORY, writeApp } from './support/files.ts'

test('the linter holds the direction of imports', () => {
  const importing = (from) => `import { x } from '${from}'\nexport const y = x\n`
  const barred = {
    'src/html/a.ts': importing('../cosmo/x.ts'),
    'src/router/table/a.ts': importing('../../model/x.ts'),
    'src/cosmo/a.ts': importing('hono/html'),
    'src/model/a.ts': importing('../web/x.ts'),
    'src/web/a.ts': importing('../build/x.ts'),
    'src/web/b.ts': importing('node:fs'),
    'src/build/a.ts': importing('../cli/x.ts'),
  }
  const allowed = { 'src/web/c.ts': importing('../router/x.ts'), 'src/cli/a.ts': importing('node:fs') }
  const root = writeApp({ ...barred, ...allowed, '.oxlintrc.json': readFileSync('.oxlintrc.json') }, tmpdir())
  const { stdout } = spawnSync(
    process.execPath,
    [join(REPOSITORY, 'node_modules/oxlint/bin/oxlint'), '-f', 'json'],
    { cwd: root, encoding: 'utf8' },
  )
  expect(
    JSON.parse(stdout)
      .diagnostics.map(({ filename }) => filename)
      .sort(),
  ).toEqual(Object.keys(barred).sort())
})
