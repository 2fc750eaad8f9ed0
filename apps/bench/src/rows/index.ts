import type { Row } from "../harness/Row.ts"
import { afterCrash } from "./afterCrash.ts"
import { canaryDrain, canaryTakeBack } from "./canary.ts"
import { distantDrain, drain, drainDefault } from "./drain.ts"
import { bulkEnqueue, singleEnqueue } from "./enqueue.ts"
import { sqlEnqueue, sqlLatency } from "./fromSql.ts"
import { crowded, million } from "./growth.ts"
import { heavy } from "./heavy.ts"
import { httpGet, httpWorkers } from "./http.ts"
import { latency } from "./latency.ts"
import { logRead } from "./logRead.ts"
import { memory } from "./memory.ts"
import { mixed } from "./mixed.ts"
import { promiseDrain, withinLatency } from "./promises.ts"
import { groups, search, searchIndex } from "./operating.ts"
import { push } from "./push.ts"
import { scaling } from "./scaling.ts"
import { startUp } from "./startUp.ts"
import { steady } from "./steady.ts"
import { configPut, refRead } from "./store.ts"
import { fanIn, steps } from "./workflows.ts"

/** The rows that `--quick` runs. */
export const quickRows: ReadonlyArray<Row> = [
  drain,
  drainDefault,
  promiseDrain,
  bulkEnqueue,
  singleEnqueue,
  latency,
  httpWorkers,
  distantDrain,
  mixed,
  steps,
  canaryDrain,
  configPut,
  refRead,
  httpGet
]

/** Every row, in the order of the report. */
export const rows: ReadonlyArray<Row> = [
  ...quickRows,
  memory,
  steady,
  crowded,
  fanIn,
  million,
  canaryTakeBack,
  afterCrash,
  withinLatency,
  sqlLatency,
  sqlEnqueue,
  groups,
  search,
  searchIndex,
  logRead,
  startUp,
  push,
  heavy,
  scaling
]
