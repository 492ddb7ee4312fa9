declare module 'uri-template-lite' {
  const library: {
    expand(template: string, data: object, options: { encoder(value: unknown): string }): string
  }
  export default library
}
