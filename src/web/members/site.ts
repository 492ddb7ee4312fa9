import { type Members, MOUNT, visitOf } from '../web.ts'

export const siteMembers: Members<'site' | 'settings' | 'attributes'> = {
  get site() {
    return visitOf(this).site
  },

  get settings() {
    return (this[MOUNT] ?? visitOf(this).manifest).settings ?? {}
  },

  get attributes() {
    const { attributes, route } = visitOf(this)
    return { ...attributes, ...route?.attributes }
  },
}
