// A large trie as base64, which a runtime decodes in half the time that it takes to read the same numbers as JSON.
import { NO_MATCH } from './walk.ts'

/** Stands for `NO_MATCH` among 16-bit numbers. */
const SHORT_NO_MATCH = 0xffff

interface Decoders {
  Uint8Array: { fromBase64?(text: string): Uint8Array }
  Buffer: { from(text: string, encoding: 'base64'): Uint8Array }
}

/** The nodes' bytes, two to a number where all fit. */
export function nodeBytes(nodes: Int32Array): Uint8Array {
  const isShort = nodes.every((each) => each < SHORT_NO_MATCH || each === NO_MATCH)
  return new Uint8Array((isShort ? Uint16Array.from(nodes) : nodes.slice()).buffer)
}

export function decodeNodes(base64: string, count: number): Int32Array {
  // Workers have the first of these, and Node the second.
  const runtime = globalThis as unknown as Decoders
  const { buffer, byteLength } =
    runtime.Uint8Array.fromBase64?.(base64) ?? new Uint8Array(runtime.Buffer.from(base64, 'base64'))
  if (byteLength > 2 * count) return new Int32Array(buffer, 0, count)
  const nodes = new Int32Array(new Uint16Array(buffer, 0, count))
  for (let at = 0; (at = nodes.indexOf(SHORT_NO_MATCH, at)) >= 0;) nodes[at] = NO_MATCH
  return nodes
}
