export const locks = ['Editor']
