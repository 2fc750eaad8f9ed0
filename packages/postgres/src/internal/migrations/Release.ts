/** The number of this release. Raise it with the first change to any SQL after a release: a test says when. */
export const current: number = 2

/** The oldest release that works with the SQL of this one. Raising it stops older ones from starting. */
export const oldest: number = 1
