/** The build puts the thread's whole code in this module's place, since a bundler would leave a file behind. */

/** What the lease thread runs. */
export const threadScript: string = `import(${JSON.stringify(new URL("./thread.ts", import.meta.url).href)})`
