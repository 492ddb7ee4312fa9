import type { Command, Flag } from '../command.ts'
import { env, json } from '../flags.ts'
import type * as Actions from './actions.ts'

const WHERE: Record<string, Flag> = {
  site: { help: 'The site, if not the default one', value: 'DOMAIN' },
  remote: { help: 'Use the database on Cloudflare' },
  env,
}

const PASSWORD = 'It asks for the password, or reads it from standard input if that is no terminal.'
const DATABASE =
  'Without --remote it uses the file that ROTAS_SQLITE_FILE names, or else the database of wrangler dev.'

function command(
  action: keyof typeof Actions,
  name: string,
  args: string[],
  help: string,
  { details, flags }: Pick<Command, 'details' | 'flags'> = {},
): Command {
  return {
    name: `people ${name}`,
    args: [...args, '[DIR]'],
    help,
    details: details ? `${details}\n${DATABASE}` : DATABASE,
    flags: { ...flags, ...WHERE },
    run: async (call) => (await import('./actions.ts'))[action](call),
  }
}

export const PEOPLE_COMMANDS: Command[] = [
  command('add', 'add', ['NAME'], 'Add a user', {
    details: PASSWORD,
    flags: { keys: { help: 'Keys to grant, with commas between', value: 'KEYS' } },
  }),
  command('setPassword', 'password', ['NAME'], "Set a user's password, and sign them out", {
    details: PASSWORD,
  }),
  command('remove', 'remove', ['NAME'], 'Remove a user, with their keys and sign-ins'),
  command('grant', 'grant', ['NAME', 'KEYS'], 'Give a user a key, or several with commas between'),
  command('withdraw', 'withdraw', ['NAME', 'KEYS'], 'Take keys from a user'),
  command('signOut', 'sign-out', ['NAME'], 'Sign a user out everywhere'),
  command('list', 'list', [], 'List the users and their keys', { flags: { json } }),
]
