// Models mark their methods, and templates pass over them. Neither knows of the other, so the mark is here.
/** A function that has this property is not seen by templates. A row's `delete` is one. */
export const HIDDEN: unique symbol = /* @__PURE__ */ Symbol.for('rotas.hiddenFromViews')

/** Keeps a function from templates, where `$delete` in a loop over rows would otherwise call it. */
export function hidden<Method extends object>(method: Method): Method {
  ;(method as Record<symbol, boolean>)[HIDDEN] = true
  return method
}

export function hideFromViews(prototype: object): void {
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(prototype))) {
    if (typeof value === 'function') hidden(value)
  }
}
