import { handleOf, MAX_NAME, tidyName } from '../../web/people/name.ts'
import { hashPassword } from '../../web/people/password.ts'
import { digestOf } from '../../web/people/token.ts'
import { columns } from '../columns.ts'
import type { Call } from '../command.ts'
import { StepError, UsageError } from '../error.ts'
import { type Database, inline, openDatabase } from './database.ts'
import { keysIn, warnOfUnused } from './keys.ts'
import { readPassword } from './prompt.ts'
import { prepareSite } from './site.ts'

interface Person {
  id: number
  name: string
  keys: string[]
  signIns: number
}

/** One site's users in one database. */
interface Register {
  database: Database
  site: string
  /** As in "the local database, for example.com". */
  where: string
}

function open(call: Call): Register {
  const site = prepareSite(call.root, call.values.site)
  const database = openDatabase(call)
  return { database, site, where: site ? `${database.label}, for ${site}` : database.label }
}

function nameIn({ args: [typed] }: Call): string {
  const name = tidyName(typed)
  if (name) return name
  throw new UsageError(`A name has 1 to ${MAX_NAME} characters, and no control characters; choose another.`)
}

async function select({ database, site }: Register, name?: string): Promise<Person[]> {
  const rows = await database.run(
    inline`select id, name,
      (select json_group_array(key) from _rotas_people_keys where person_id = person.id) as keys,
      (select count(*) from _rotas_people_sign_ins where person_id = person.id and expires_at > unixepoch()) as sign_ins
      from _rotas_people as person where site = ${site}` +
      (name ? inline` and handle = ${handleOf(name)}` : ' order by handle'),
  )
  return (rows as [number, string, string, number][]).map(([id, name, keys, signIns]) => ({
    id,
    name,
    keys: JSON.parse(keys) as string[],
    signIns,
  }))
}

/** The user whom the command names. */
async function find(call: Call): Promise<Register & Person> {
  const name = nameIn(call)
  const register = open(call)
  const [person] = await select(register, name)
  if (!person)
    throw new StepError(`There is no user ${name} in ${register.where}; rotas people list shows who is.`)
  return { ...register, ...person }
}

function granting(site: string, name: string, keys: string[]): string {
  return inline`insert or ignore into _rotas_people_keys (person_id, key)
    select person.id, value from _rotas_people as person, json_each(${JSON.stringify(keys)})
    where site = ${site} and handle = ${handleOf(name)}`
}

/** Forgets the failed attempts on a name, so that a new password works at once. */
async function forgiving(site: string, name: string): Promise<string> {
  return inline`delete from _rotas_people_attempts where target = ${await digestOf(site, `name ${handleOf(name)}`)}`
}

function signingOut(id: number): string {
  return inline`delete from _rotas_people_sign_ins where person_id = ${id}`
}

export async function add(call: Call): Promise<void> {
  const [name, keys] = [nameIn(call), call.values.keys ? keysIn(call.values.keys) : []]
  const register = open(call)
  const { database, site, where } = register
  const [other] = await select(register, name)
  if (other)
    throw new StepError(
      `${other.name} is in ${where} already; choose another name, or use rotas people password.`,
    )
  const hash = await hashPassword(await readPassword())
  await database.run(
    inline`insert into _rotas_people (site, name, handle, password) values (${site}, ${name}, ${handleOf(name)}, ${hash})`,
    granting(site, name, keys),
    await forgiving(site, name),
  )
  console.log(`Added ${name} to ${where}, with ${keys.join(', ') || 'no keys'}.`)
  warnOfUnused(call.root, site, keys)
}

export async function setPassword(call: Call): Promise<void> {
  const { database, site, where, id, name } = await find(call)
  const hash = await hashPassword(await readPassword())
  await database.run(
    inline`update _rotas_people set password = ${hash} where id = ${id}`,
    signingOut(id),
    await forgiving(site, name),
  )
  console.log(`${name} has a new password in ${where}, and is signed out everywhere.`)
}

export async function remove(call: Call): Promise<void> {
  const { database, where, id, name } = await find(call)
  await database.run(inline`delete from _rotas_people where id = ${id}`)
  console.log(`Removed ${name} from ${where}.`)
}

export async function grant(call: Call): Promise<void> {
  const added = keysIn(call.args[1])
  const { database, site, where, name, keys } = await find(call)
  await database.run(granting(site, name, added))
  console.log(`${name} holds ${[...new Set([...keys, ...added])].join(', ')} in ${where}.`)
  warnOfUnused(call.root, site, added)
}

export async function withdraw(call: Call): Promise<void> {
  const taken = keysIn(call.args[1])
  const { database, where, id, name, keys } = await find(call)
  // A misspelt key must not look like one that was withdrawn.
  const unheld = taken.find((key) => !keys.includes(key))
  if (unheld)
    throw new StepError(
      `${name} does not hold ${unheld} in ${where}, so nothing was changed; they hold ${keys.join(', ') || 'no keys'}.`,
    )
  await database.run(
    inline`delete from _rotas_people_keys
      where person_id = ${id} and key in (select value from json_each(${JSON.stringify(taken)}))`,
  )
  console.log(
    `${name} holds ${keys.filter((key) => !taken.includes(key)).join(', ') || 'no keys'} in ${where}.`,
  )
}

export async function signOut(call: Call): Promise<void> {
  const { database, where, id, name } = await find(call)
  await database.run(signingOut(id))
  console.log(`${name} is signed out everywhere, in ${where}.`)
}

export async function list(call: Call): Promise<void> {
  const register = open(call)
  const people = await select(register)
  if (call.switches.has('json')) return console.log(JSON.stringify(people, undefined, 2))
  if (people.length === 0)
    return console.error(`There are no users in ${register.where}; add one with rotas people add.`)
  const rows = people.map(({ id, name, keys, signIns }) => [`${id}`, name, keys.join(', '), `${signIns}`])
  console.log(columns([['id', 'name', 'keys', 'sign-ins'], ...rows]))
}
