export { type StartOptions, startApp, type TestApp } from './start.ts'
