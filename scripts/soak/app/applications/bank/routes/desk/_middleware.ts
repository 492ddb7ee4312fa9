export const locks = ['Clerk']
