import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll } from 'vitest'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe']

function findChromium() {
  const paths = process.env.PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)))
  const found = process.env.CHROMIUM ?? paths.find((path) => existsSync(path))
  if (!found) throw new Error('There is no Chromium on the PATH; install it, or set CHROMIUM to its path')
  return found
}

/** Starts Chromium for the enclosing block. Gives the function that opens a page with no cookies. */
export function useChromium() {
  let browser
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-quic'] })
  })
  afterAll(() => browser?.close())
  return (options) => browser.newPage(options)
}
