import type { Flatten } from '../template/types.ts'

type Param<Text extends string> = Text extends '*'
  ? { splat: string[] }
  : Text extends `${string}${'-' | '~' | '+' | '*' | ','}${string}`
    ? unknown
    : Text extends `?:${infer Name}?`
      ? { [K in Name]?: string }
      : Text extends `:${infer Name}`
        ? { [K in Name]: string }
        : unknown

type Scan<Text extends string> = Text extends `${infer First}/${infer Rest}`
  ? Scan<First> & Scan<Rest>
  : Text extends `${infer First}.${infer Rest}`
    ? Param<First> & Scan<Rest>
    : Param<Text>

/** What an Orbit pattern captures, read from its text. */
export type PatternParams<Source extends string> = string extends Source
  ? Record<string, string | string[] | undefined>
  : Flatten<Scan<Source>>
