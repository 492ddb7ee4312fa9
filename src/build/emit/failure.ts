import type { BuildError } from '../problem.ts'

/** A Worker that answers every request with the build's errors. It stands in during development. */
export function emitFailure({ message }: BuildError): string {
  const text = `The build failed. Mend this, save, and reload.\n\n${message}\n`
  return `// Written by rotas build.\nexport default { fetch: () => new Response(${JSON.stringify(text)}, { status: 500 }) };\n`
}
