import { Api } from "@pinwork/api"
import { Partitions } from "@pinwork/partitions"
import { Router } from "@pinwork/partitions/internal"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import * as Layer from "effect/Layer"
import * as Dashboard from "../Dashboard.ts"
import * as Guard from "../internal/access/guard.ts"
import { routedTokens } from "../internal/access/routedTokens.ts"
import * as apps from "./apps.ts"
import * as canaries from "./canaries.ts"
import * as configs from "./configs.ts"
import * as consumers from "./consumers.ts"
import * as docs from "./docs.ts"
import * as events from "./events.ts"
import * as health from "./health.ts"
import * as jobs from "./jobs.ts"
import * as leases from "./leases.ts"
import * as manifests from "./manifests.ts"
import * as queues from "./queues.ts"
import * as refs from "./refs.ts"
import * as schedules from "./schedules.ts"
import * as service from "./service.ts"
import * as tokens from "./tokens.ts"
import * as workers from "./workers.ts"
import * as workflows from "./workflows.ts"

const api = HttpApiBuilder.layer(Api).pipe(
  Layer.provide([apps.layer, configs.layer, refs.layer, canaries.layer, manifests.layer]),
  Layer.provide([jobs.layer, leases.layer, queues.layer, schedules.layer, workers.layer, workflows.layer]),
  Layer.provide([events.layer, consumers.layer, tokens.layer, service.layer, health.layer]),
  Layer.provide(Guard.layer)
)

/** Every route. */
export const layer = Layer.mergeAll(api, docs.layer, Dashboard.layer)

/** The services behind them. While they last, the server looks out for partitions that are added or moved. */
export const services = Layer.mergeAll(
  Partitions.layer,
  routedTokens,
  Layer.provideMerge(Layer.effectDiscard(Router.use(({ watch }) => watch)), Router.layer)
)
