import { expect, test } from 'vitest'
import { parseVocabulary } from '../../src/build/languages/parse.ts'
import { commonTagOf, tagOf } from '../../src/build/languages/tags.ts'
import { readSource } from '../../src/build/source.ts'
import { writeApp } from '../support/files.ts'

const termsOf = (source, language) =>
  Object.fromEntries([...parseVocabulary(source, language)].map(([name, { term }]) => [name, term]))
const parse = (text, language = 'en') => termsOf({ file: 'x.json', text }, language)

test.each([
  ['en', '["item", "items"]', { one: 'item', other: 'items' }],
  ['fr', '["a", "b"]', { one: 'a', other: 'b' }],
  ['fr', '["a", "b", "c"]', { one: 'a', many: 'b', other: 'c' }],
  ['ru', '["a", "b", "c"]', { one: 'a', few: 'b', many: 'c', other: 'c' }],
  ['cs', '["a", "b", "c"]', { one: 'a', few: 'b', other: 'c' }],
  ['ja', '["a"]', { other: 'a' }],
  ['en', '{ "=0": "none", "one": "a", "other": "b" }', { '=0': 'none', one: 'a', other: 'b' }],
  ['fr', '{ "ordinal": ["re", "e"] }', { one: 're', other: 'e', isOrdinal: true }],
])('in %s the forms %s are given their categories', (language, forms, term) => {
  expect(parse(`{ "x": ${forms} }`, language)).toEqual({ x: term })
})

test('comments, trailing commas, an empty file and texts that are not yet written are allowed', () => {
  expect(parse('// Menu\n{ "a": "A", /* soon */ "b": "", "n": null, "c": ["", ""], }')).toEqual({ a: 'A' })
  expect(parse(' \n')).toEqual({})
})

test.each([
  ['{\n  "a": "A",\n  "a": "B"\n}', '3:3: a is already on line 2'],
  ['{ "é": "A", "e\u0301": "B" }', '1:13: é is already on line 1'],
  ['{\n  "a": "A"\n  "b": "B"\n}', '3:3: a comma should come before this'],
  ['{ "a": "A\n}', '1:8: this text is not closed'],
  ['{ "a": “A” }', '1:8: this is not JSON; put each name and each text in straight double quotes'],
  ['{ "a": "A"', '1:11: a { is never closed'],
  ['["a"]', '1:1: a vocabulary is one object'],
  ['{ "a": 3 }', '1:8: this should be a text'],
  ['{ "a b": "A" }', '1:3: "a b" cannot name a term'],
  ['{ "a": "Hi {na me}" }', '1:8: this text has a { that is no part of a placeholder'],
  ['{ "a": ["x", "y", "z"] }', '1:8: this list has 3 forms, but a plural in en has 2 (one, other)'],
  ['{ "a": { "one": "x", "few": "y" } }', '1:22: a plural in en has no form called few'],
  ['{ "a": { "other": "x" } }', '1:8: a plural in en needs the form one'],
  ['{ "a": { "one": "x", "one": "y", "other": "z" } }', '1:22: one is already on line 1'],
  ['{ "ordinal": ["x", "y"] }', '1:14: this list has 2 forms, but an ordinal in en has 4'],
])('%j is refused with its position', (text, message) => {
  expect(() => parse(text)).toThrow(`x.json:${message}`)
})

test('a file with a BOM, CRLF or UTF-16 reads as a clean one, and its mistakes have the same position', () => {
  const saved = (text) => {
    const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`
    return [text, windows, Buffer.from(windows, 'utf16le'), Buffer.from(windows, 'utf16le').swap16()]
  }
  const read = (bytes) => termsOf(readSource(writeApp({ 'fr.json': bytes }), 'fr.json'), 'fr')
  for (const bytes of saved('{\n  // Saison\n  "a": "été"\n}\n')) expect(read(bytes)).toEqual({ a: 'été' })
  for (const bytes of saved('{\n  "a": "été" "b"\n}\n'))
    expect(() => read(bytes)).toThrow('fr.json:2:14: a comma')
  expect(() => read(Buffer.from('{\n  "a": "été"\n}', 'latin1'))).toThrow(
    'fr.json:2:9: this is not valid UTF-8',
  )
})

test('a tag gets its usual spelling, and an extension is not taken for one', () => {
  expect(['fr', 'pt_br', 'ZH-hant', 'es-419', 'haw', 'xx', 'french'].map(tagOf)).toEqual([
    'fr',
    'pt-BR',
    'zh-Hant',
    'es-419',
    'haw',
    undefined,
    undefined,
  ])
  expect(['fr', 'de-AT', 'js', 'xml', 'min', 'sh', 'ts', 'doc', 'md'].filter(commonTagOf)).toEqual([
    'fr',
    'de-AT',
  ])
})
