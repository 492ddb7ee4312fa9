// Loads one bundle in this fresh process, answers one request, and prints the answer and the nanoseconds.
import { pathToFileURL } from 'node:url'

const [warmUp, bundle, method, url] = process.argv.slice(2)

/** @param {string} file */
async function serve(file) {
  const { default: worker } = await import(pathToFileURL(file).href)
  return (await worker.fetch(new Request(url, { method }), {}, {})).text()
}

// Node loads its module loader and its fetch classes on first use, which a Worker's runtime has done already.
await serve(warmUp)
new Response('', { status: 200, headers: new Headers({ a: 'b' }) }).headers.has('a')
new Request(new URL(url)).headers.get('a')
const start = process.hrtime.bigint()
const answer = await serve(bundle)
console.log(JSON.stringify({ answer, time: Number(process.hrtime.bigint() - start) }))
