export { default } from 'rotas/gateway'
