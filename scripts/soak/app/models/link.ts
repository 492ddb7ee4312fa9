import { belongsTo, model } from 'rotas/model'

export default model('link', { up: belongsTo('link') })
