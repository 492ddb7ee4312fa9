import { orbit } from 'rotas'
import { body, head, type Html, html, p, title } from 'rotas/html'

const page = (content: Html): Html => html(head(title('Hello')), body(content))

const hello = orbit()

hello.dispatchGet(() => page(p({ class: 'hello' }, 'Hello World!')), '/', '/index')
hello.dispatchGet((web, name) => page(p(`${web.query.greeting ?? 'Hello'} ${name}!`)), '/say/(%a+)')

export default hello
