/** Holds the language that the visitor chose, or else the one that `_identity` last gave, followed by `.user`. */
export const LANGUAGE_COOKIE = 'rotas_language'
