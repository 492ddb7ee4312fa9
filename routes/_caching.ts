/** A public page is the same whoever is signed in, so editors get it from the cache too. */
export const PUBLIC = { ignoreCookies: ['rotas_sign_in', '__Host-rotas_sign_in'] }

/** For a page that shows how many comments each post has. */
export const LIST = { ...PUBLIC, tags: ['lists'] }
