import { Limits } from "@pinwork/domain"
import * as Context from "effect/Context"
import * as Layer from "effect/Layer"
import * as Semaphore from "effect/Semaphore"
import { Allowance } from "./Allowance.ts"
import { Heap } from "./Heap.ts"
import { Settings } from "./Settings.ts"

// Until stored JSON has come, nothing tells how much memory it takes.
const pagesAtOnce = 2
const documentsAtOnce = 4

/** What the server has taken on. Past any of these limits it sheds load instead of slowing everyone down. */
export class Load extends Context.Service<
  Load,
  {
    readonly requests: Allowance
    /** Long polls and streams. They cost little and last long, so they must not crowd out `requests`. */
    readonly waiters: Allowance
    readonly bodyBytes: Allowance
    readonly heap: Heap
    /** Reads of stored JSON wait their turn for these. */
    readonly pages: Semaphore.Semaphore
    /** Pages go one at a time while the heap is tight. */
    readonly tightPages: Semaphore.Semaphore
    readonly documents: Semaphore.Semaphore
  }
>()("pinwork/server/Load") {
  static readonly layer: Layer.Layer<Load, never, Settings> = Layer.effect(
    Load,
    Settings.useSync(({ maxInFlight, maxWaiting }) => ({
      requests: new Allowance(maxInFlight, "requests in flight"),
      waiters: new Allowance(maxWaiting, "long polls and streams"),
      bodyBytes: new Allowance(16 * Limits.requestBytes, "bytes of request bodies"),
      heap: new Heap(),
      pages: Semaphore.makeUnsafe(pagesAtOnce),
      tightPages: Semaphore.makeUnsafe(1),
      documents: Semaphore.makeUnsafe(documentsAtOnce)
    }))
  )
}
