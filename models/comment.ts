import { model } from 'rotas/model'

export default model('comment', {
  signature() {
    return this.author ?? 'Anonymous'
  },
})
