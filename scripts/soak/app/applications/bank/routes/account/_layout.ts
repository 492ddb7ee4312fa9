import type { Handler } from 'rotas'

const layout: Handler = (web) => ({ heading: web.models.account.find(Number(web.params.id)) })

export default layout
