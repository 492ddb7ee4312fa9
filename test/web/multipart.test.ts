import { expect, test } from 'vitest'
import { parseMultipart } from '../../src/web/body/multipart.ts'

test.each([
  '',
  '\r',
  '\r\r\n',
  '\r\n\r\n',
  '\r\n--',
  '\r\n--cu\r\n--cuT',
  'a--cut--',
  '\n--cut\r\n',
  'é\0\r',
])('a file that holds %j, which is not quite the boundary, arrives whole', async (content) => {
  const head = '--cut\r\ncontent-disposition: form-data; name="a"; filename="a"\r\n\r\n'
  for (const preamble of ['', 'ignored\r\r\n']) {
    const bytes = new TextEncoder().encode(`${preamble}${head}${content}\r\n--cut--`)
    const { a } = parseMultipart(bytes, 'multipart/form-data; boundary=cut', 10)
    expect(await a.text()).toBe(content)
  }
})
