export const CROSS_SITE = 'A page of another site may not make this request'

export function isSafeMethod(method: string): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS'
}

/**
 * Whether a browser says that a page of another origin made this request, and the app has not let that origin
 * in. `allowed` is the Access-Control-Allow-Origin that a middleware has set, if any.
 */
export function isForeign({ headers }: Request, url: string, allowed: string | null): boolean {
  const site = headers.get('sec-fetch-site')
  const origin = headers.get('origin')
  // Browsers send Sec-Fetch-Site only to secure origins, and Origin to all.
  const isOwn = site
    ? site === 'same-origin' || site === 'none'
    : origin === null || origin.split('//')[1] === url.split('/')[2]
  if (isOwn) return false
  // Any page can post a form with the visitor's cookies or saved password, so * does not cover those.
  if (allowed === '*')
    return (
      headers.has('cookie') || /^(?:basic|digest|negotiate|ntlm) /i.test(headers.get('authorization') ?? '')
    )
  return origin === null || origin !== allowed
}
