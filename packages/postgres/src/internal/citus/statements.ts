/** Comments, quoted text, and the semicolons that are outside both. */
const tokens = /--.*|(\$\w*\$)[^]*?\1|\bE'(?:[^'\\]|\\[^]|'')*'|'[^']*'|"[^"]*"|;/g

/** The statements of one of Pinwork's own files. Citus passes some on as their whole text, which must hold no other. */
export const statementsOf = (text: string): ReadonlyArray<string> => {
  const ends = [...text.matchAll(tokens)].flatMap(({ 0: token, index }) => (token === ";" ? [index + 1] : []))
  return ends.map((end, at) => text.slice(ends[at - 1] ?? 0, end))
}
