import * as HttpApi from "effect/http-api/HttpApi"
import * as OpenApi from "effect/http-api/OpenApi"
import { Guard } from "./Access.ts"
import { Applications } from "./groups/Applications.ts"
import { Canaries } from "./groups/Canaries.ts"
import { Configs } from "./groups/Configs.ts"
import { Consumers } from "./groups/Consumers.ts"
import { Events } from "./groups/Events.ts"
import { Health } from "./groups/Health.ts"
import { Jobs } from "./groups/Jobs.ts"
import { Leases } from "./groups/Leases.ts"
import { Manifests } from "./groups/Manifests.ts"
import { Queues } from "./groups/Queues.ts"
import { Refs } from "./groups/Refs.ts"
import { Schedules } from "./groups/Schedules.ts"
import { Service } from "./groups/Service.ts"
import { Tokens } from "./groups/Tokens.ts"
import { Workers } from "./groups/Workers.ts"
import { Workflows } from "./groups/Workflows.ts"
import { polish } from "./internal/polish.ts"

/** Pinwork's HTTP API. The server, the typed client and the OpenAPI document all come from it. */
export class Api extends HttpApi.make("pinwork")
  .add(
    Applications,
    Configs,
    Refs,
    Canaries,
    Manifests,
    Jobs,
    Leases,
    Queues,
    Schedules,
    Events,
    Consumers,
    Tokens,
    Service
  )
  .add(Workers, Workflows)
  // A middleware covers the groups added before it.
  .middleware(Guard)
  .add(Health)
  .annotate(HttpApi.ParamsParseOptions, { errors: "all" })
  .annotate(HttpApi.QueryParseOptions, { errors: "all" })
  .annotateMerge(
    OpenApi.annotations({
      title: "Pinwork",
      version: "1",
      description: "Configs stored once under their hash, jobs pinned to them, and a log of every change.",
      license: { name: "MIT" },
      servers: [{ url: "/" }],
      transform: polish
    })
  ) {}
