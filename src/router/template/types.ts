import type { Fields } from '../pairs.ts'

export type Flatten<T> = { [K in keyof T]: T[K] } & {}

type Bare<Spec extends string> = Spec extends `${infer Name}:${string}` ? Name : Spec

type Param<Spec extends string, Kind> = Spec extends `${infer Name}*`
  ? Kind extends 'named'
    ? { [K in Name]?: string[] | Fields }
    : { [K in Name]: string[] }
  : Kind extends 'required'
    ? { [K in Bare<Spec>]: string }
    : { [K in Bare<Spec>]?: string }

type List<Specs extends string, Kind> = Specs extends `${infer First},${infer Rest}`
  ? Param<First, Kind> & List<Rest, Kind extends 'required' ? 'optional' : Kind>
  : Param<Specs, Kind>

type InBraces<Body extends string> = Body extends `${'?' | '&' | ';'}${infer Specs}`
  ? List<Specs, 'named'>
  : Body extends `${'/' | '.' | '#'}${infer Specs}`
    ? List<Specs, 'optional'>
    : List<Body extends `+${infer Specs}` ? Specs : Body, 'required'>

type Scan<Source extends string> = Source extends `${string}{${infer Body}}${infer Rest}`
  ? InBraces<Body> & Scan<Rest>
  : unknown

/** What a URI template captures, read from its text: `Params<'/post/{id}'>` is `{ id: string }`. */
export type Params<Source extends string> = string extends Source
  ? Record<string, string | string[] | Fields | undefined>
  : Flatten<Scan<Source>>
