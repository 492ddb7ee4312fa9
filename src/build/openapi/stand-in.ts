/** The global that holds `standIn` while route files load. */
export const STAND_IN = '__rotasStandIn'

/** What a Worker has and Node lacks. */
export const WORKER_GLOBALS = [
  'caches',
  'HTMLRewriter',
  'WebSocketPair',
  'WebSocketRequestResponsePair',
  'scheduler',
]

/** Takes the place of the platform: it can be read, called, constructed and extended, and does nothing. */
export const standIn: object = new Proxy(function () {}, {
  get(target, key) {
    if (key === Symbol.toPrimitive) return () => ''
    if (key === 'prototype') return target.prototype
    return typeof key === 'symbol' || key === 'then' || key === '__esModule' ? undefined : standIn
  },
  apply: () => standIn,
})
