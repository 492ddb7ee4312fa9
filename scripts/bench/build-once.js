// Builds or bundles one app in this fresh process, and prints the time since it started and its peak memory.
import { join } from 'node:path'

const [job, root] = process.argv.slice(2)

if (job === 'rotas') {
  const { build } = await import(new URL('../../dist/build/build.js', import.meta.url).href)
  await build(root)
} else {
  const { build } = await import('esbuild')
  const entryPoints = [join(root, '.rotas/worker.js')]
  await build({ entryPoints, bundle: true, minify: true, format: 'esm', outfile: join(root, 'out.js') })
}
console.log(JSON.stringify({ time: performance.now(), bytes: process.resourceUsage().maxRSS * 1024 }))
