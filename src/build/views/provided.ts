// The names that every view has without being given them.
/** Functions that a view can call by name, unless its data has a function so named. */
const HELPERS = new Map([
  ['finish', '$$.finish'],
  ['link', '$$.linkIn($$page.web)'],
  ['model', '$$.model($$page.web)'],
  ['raw', '$$.raw'],
  ['redirect', '$$.redirect($$page.web)'],
  ['staticLink', '$$.staticLinkIn($$page.web)'],
])

/** Objects that a view can use by name, unless its data has one so named. */
const OBJECTS = new Map([
  ['app', '$$.app'],
  ['mapper', '$$.mapper($$page.web)'],
])

export const pageHelper = (name: string): string | undefined => HELPERS.get(name)

export const pageObject = (name: string): string | undefined => OBJECTS.get(name)
