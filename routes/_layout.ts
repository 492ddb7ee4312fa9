import type { Web } from 'rotas'
import { monthOf } from './_dates.ts'

export default ({ models }: Web) => ({
  pages: models.page.findAll({ order: 'id', fields: ['id', 'title'] }),
  recent: models.post.findRecent(5),
  months: models.post.findMonths(),
  monthOf,
})
