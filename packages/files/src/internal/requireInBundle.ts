/**
 * Imported before a CommonJS package that requires Node's own modules, as `yaml` and `ws` do. In a bundle that is an ES
 * module, esbuild leaves those calls to a global `require`, which Node does not have. Outside a bundle this does nothing.
 */
import { createRequire } from "node:module"

// A CommonJS bundle has no URL, and has its own `require`.
if (import.meta.url && !/\/requireInBundle\.[jt]s(?:$|\?)/.test(import.meta.url)) {
  globalThis.require ??= createRequire(import.meta.url)
}
