export { gateway, type GatewayOptions } from './driver.ts'
export { default } from './worker.ts'
