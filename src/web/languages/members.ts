import { type Members, visitOf } from '../web.ts'
import { choiceOf } from './choice.ts'
import { formatOf, termsOf } from './terms.ts'

export const languageMembers: Members<'language' | 'languages' | 'setLanguage' | 'l' | 'L' | 'format'> = {
  get language() {
    return choiceOf(visitOf(this)).use()
  },

  get languages() {
    return [...choiceOf(visitOf(this)).languages.tags]
  },

  setLanguage(language) {
    return choiceOf(visitOf(this)).choose(language)
  },

  get l() {
    return termsOf(this, undefined, false)
  },

  get L() {
    return termsOf(this, undefined, true)
  },

  get format() {
    return formatOf(this)
  },
}
