import type { Config } from 'rotas'

export default {
  applications: { board: { prefix: '/log', settings: { title: "Keeper's log" } } },
} satisfies Config
