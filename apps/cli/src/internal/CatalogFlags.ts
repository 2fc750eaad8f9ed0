/** The flags that name users' own code. Kept apart from `modules.ts`, so that declaring them loads none. */
import * as Input from "./Input.ts"
import * as Value from "./Value.ts"

/** `--catalog` */
export const catalog = Input.flag(
  "catalog",
  Value.text("FILE"),
  "A module, package, JSON or YAML file with your own kinds (default: the built-in catalog)"
)

/** `--handlers` */
export const handlers = Input.flag(
  "handlers",
  Value.text("FILE"),
  "A module or package whose default export is a worker layer, or an object of async handlers"
)
