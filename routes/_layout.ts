import type { Web } from 'rotas'

export default ({ models, request }: Web) => ({
  pages: models.page.findAll({ order: 'id', fields: ['id', 'title'] }),
  recent: models.post.findRecent(5),
  months: models.post.findMonths(),
  here: request.url,
})
