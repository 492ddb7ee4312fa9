import { model, sql } from 'rotas/model'

const NEWEST_FIRST = 'published_at desc, id desc'
const LISTED = ['id', 'title', 'summary', 'n_comments', 'published_at'] as const

export default model('post', {
  findPublished(id: number) {
    return this.findFirst('id = ? and published_at is not null', [id])
  },

  findRecent(count: number, offset = 0) {
    return this.findAll('published_at is not null', { order: NEWEST_FIRST, count, offset, fields: LISTED })
  },

  /** Drafts too, and first. */
  findForEditor(after?: string) {
    return this.findPage({
      order: 'published_at desc nulls first, id desc',
      count: 50,
      after,
      fields: LISTED,
    })
  },

  findInFull(count: number) {
    return this.findAll('published_at is not null', { order: NEWEST_FIRST, count })
  },

  findInMonth(year: number, month: number) {
    const bounds = [new Date(Date.UTC(year, month - 1)), new Date(Date.UTC(year, month))]
    return this.findAll('published_at >= ? and published_at < ?', bounds, {
      order: NEWEST_FIRST,
      fields: LISTED,
    })
  },

  /** The months that have posts, newest first. */
  async findMonths() {
    const months = await this.query<{ published_at: Date; count: number }>(sql`
      select max(published_at) as published_at, count(*) as count from post
      where published_at is not null group by strftime('%Y-%m', published_at) order by 1 desc`)
    return months.map(({ published_at: date, count }) => ({
      date,
      year: date.getUTCFullYear(),
      month: date.getUTCMonth() + 1,
      count,
    }))
  },
})
