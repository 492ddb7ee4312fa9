import { callSpecial, load } from '../page.ts'
import type { User } from '../types.ts'
import type { Visit } from '../visit.ts'
import { type Members, visitOf } from '../web.ts'

async function identify(visit: Visit): Promise<User | undefined> {
  const { identity } = visit.manifest
  const found = identity && (await callSpecial(identity.loaded ?? (await load(identity)), visit.web))
  if (!found) return undefined
  // A Response or a string is a mistake, and must not pass for a user.
  const { keys } = found as Partial<User>
  if (!Array.isArray(keys))
    throw new TypeError(
      "_identity must give nothing, or a user with a list of keys, as in { id, keys: ['Admin'] }",
    )
  visit.isPersonal = true
  visit.choice?.follow(found as User)
  return { ...(found as User), keys: [...new Set(['Guest', ...keys])] }
}

export function userOf(visit: Visit): Promise<User | undefined> {
  return (visit.kept.user ??= identify(visit))
}

export const userMembers: Members<'user'> = {
  user() {
    return userOf(visitOf(this))
  },
}
