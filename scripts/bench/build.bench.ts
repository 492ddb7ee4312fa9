// The size of a one-route app, and the time and memory that a large one takes to build.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { deployed, type Files, inFolder } from './bundles.ts'
import { BARE, FRAMEWORKS } from './frameworks.ts'
import { median } from './measure.ts'

const ROUNDS = 5
const SIZES = [200, 600, 2000]

console.log('\nA one-route app, minified and gzipped')
for (const [name, filesFor] of Object.entries(FRAMEWORKS).filter(([each]) => each !== BARE)) {
  const bytes = gzipSync(deployed(filesFor([{ method: 'GET', path: '/user/:name' }]))).length
  console.log(`  ${name.padEnd(28)}${(bytes / 1000).toFixed(1).padStart(9)} kB`)
}

/** Half the files are controllers and half their views, twenty to a folder with a layout. */
function appOf(count: number): Files {
  const files: Files = {
    'migrations/0001.sql': 'create table post (id integer primary key, title text not null);',
  }
  for (let i = 0; i < count / 2; i++) {
    const folder = `routes/part${Math.floor(i / 10)}`
    files[`${folder}/_layout.op`] = '<main>$content</main>'
    files[`${folder}/page${i}/[id=int].ts`] = `import type { Handler } from 'rotas'

export const GET: Handler<'${folder.slice(6)}/page${i}/{id}'> = async (web) => {
  const post = await web.models.post.find(web.params.id)
  return post ? { post, others: web.models.post.findAll({ count: ${i + 1} }) } : web.notFound()
}`
    files[`${folder}/page${i}/[id=int].op`] =
      `<h1>$post|title</h1>\n<ul>$others[[<li><a href="/${i}/$id">$title</a></li>]]</ul>`
  }
  return files
}

interface Cost {
  time: number
  bytes: number
}

function run(root: string, job: string): Cost {
  const script = join(import.meta.dirname, 'build-once.js')
  return JSON.parse(execFileSync(process.execPath, [script, job, root], { encoding: 'utf8' })) as Cost
}

console.log(`\nBuilding from nothing, beside esbuild bundling the result: the median of ${ROUNDS}`)
for (const size of SIZES) {
  const rounds = inFolder(appOf(size), (root) =>
    Array.from({ length: ROUNDS }, () => {
      rmSync(join(root, '.rotas'), { recursive: true, force: true })
      const costs = [run(root, 'rotas'), run(root, 'esbuild')]
      assert.ok(readFileSync(join(root, 'out.js'), 'utf8').includes(`<li><a href="/${size / 2 - 1}/`))
      return costs
    }),
  )
  const [own, bundling] = [0, 1].map((i) => median(rounds.map((costs) => costs[i].time)))
  const megabytes = median(rounds.map(([{ bytes }]) => bytes)) / 1e6
  console.log(
    `  ${String(size).padStart(5)} files  ${own.toFixed(0).padStart(6)} ms  ${megabytes.toFixed(0).padStart(4)} MB   esbuild ${bundling.toFixed(0).padStart(5)} ms  ${(own / bundling).toFixed(2)} × esbuild`,
  )
}
