const LIMITS = { author: 80, email: 254, url: 300, comment: 4000 }

type Form = Record<keyof typeof LIMITS, string>

/** The comment form's fields, trimmed, and what is wrong with each. */
export function readForm(input: Record<string, unknown>): { form: Form; errors: Partial<Form> } {
  const form = {} as Form
  const errors: Partial<Form> = {}
  for (const name of Object.keys(LIMITS) as (keyof Form)[]) {
    const value = input[name]
    form[name] = typeof value === 'string' ? value.replaceAll('\r\n', '\n').trim() : ''
    if (form[name].length > LIMITS[name]) errors[name] = `Keep this to ${LIMITS[name]} characters.`
  }
  if (!form.comment) errors.comment = 'Write a comment first.'
  if (form.email && !/^[^\s@]+@[^\s@]+$/.test(form.email)) errors.email ??= 'This is not an email address.'
  if (form.url && !(/^https?:\/\//i.test(form.url) && URL.canParse(form.url))) {
    errors.url ??= 'Give an address that starts with https:// or http://.'
  }
  return { form, errors }
}
