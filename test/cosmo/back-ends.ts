import { Emitter } from '../../src/cosmo/emit/emit.ts'
import { Flow } from '../../src/cosmo/flow.ts'
import { fill } from '../../src/cosmo/index.ts'
import { parse } from '../../src/cosmo/parse.ts'
import * as runtime from '../../src/cosmo/runtime.ts'
import { TEXT } from '../../src/html/context/context.ts'

const GeneratorFunction = function* () {}.constructor

/** As `fill`, by way of the JavaScript that the build would emit. */
export function emitted(text, data) {
  const source = { file: 'template', text }
  const nodes = parse(text, source.file)
  const flow = new Flow(source)
  flow.nodes(nodes, [TEXT])
  const render = new GeneratorFunction(
    '$$',
    '$$scope',
    `'use strict';${new Emitter(source, flow).body(nodes)}`,
  )
  return runtime.run(render(runtime, runtime.enter(undefined, data)))
}

export const BACK_ENDS = [
  ['evaluated', fill],
  ['emitted', emitted],
]
