import { gzipSync } from 'node:zlib'

const BLOCK = 512

function octal(value: number, digits: number): string {
  return value.toString(8).padStart(digits, '0')
}

/** A ustar header. It holds no date or owner, so the same files always make the same archive. */
function headerOf(path: string, size: number): Buffer {
  const slash = path.lastIndexOf('/')
  const header = Buffer.alloc(BLOCK)
  header.write(path.slice(slash + 1), 0, 100)
  header.write(octal(0o644, 7), 100)
  header.write(octal(size, 11), 124)
  header.write(octal(0, 11), 136)
  // The checksum counts its own field as spaces. The 0 after it marks a plain file.
  header.write(`${' '.repeat(8)}0`, 148)
  header.write('ustar\x0000', 257)
  header.write(path.slice(0, slash), 345, 155)
  const checksum = header.reduce((sum, byte) => sum + byte, 0)
  header.write(`${octal(checksum, 6)}\0`, 148)
  return header
}

/** Packs files as npm does. Running npm for it would need a shell on Windows, and would run `prepare`. */
export function tarballOf(files: Map<string, Buffer>): Buffer {
  const blocks = [...files].flatMap(([file, bytes]) => [
    headerOf(`package/${file}`, bytes.length),
    bytes,
    Buffer.alloc((BLOCK - (bytes.length % BLOCK)) % BLOCK),
  ])
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]))
}
