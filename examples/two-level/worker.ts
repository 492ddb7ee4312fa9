import { lua, Rotas } from 'rotas/router'
import { calculate } from '../calculator/json.ts'
import { hello } from '../hello/hello.ts'

const app = Rotas()

app.on('ALL', lua('^/calc/'), (_, request) => calculate(request))
app.on('ALL', lua('^/hello'), (_, request) => hello.fetch(request))

export default { fetch: app.fetch }
