/** The ways in which a well-formed request can disagree with what is stored. */
import * as Schema from "effect/Schema"
import { Address } from "./Address.ts"
import { Position } from "./Event.ts"
import { printable } from "./Issue.ts"

const advice: Record<NotFound["resource"], string> = {
  application: "Check the name, or create it first",
  config: "Check the address and the application, or store the document first",
  ref: "Check the name and the application, or roll a config out to it first",
  rollout: "Choose a number from the ref's history",
  canary: "Check the ref's name and the application, or start one",
  job: "Check the id and the application. A finished job is pruned after a time",
  schedule: "Check the name and the application",
  consumer: "Check the name, or save a position under it first",
  token: "Check the id. It may be revoked already",
  worker: "Check the id. A worker that has gone is pruned after a time"
}

/** The thing named does not exist. */
export class NotFound extends Schema.TaggedError<NotFound>()("NotFound", {
  resource: Schema.Literals([
    "application",
    "config",
    "ref",
    "rollout",
    "canary",
    "job",
    "schedule",
    "consumer",
    "token",
    "worker"
  ]),
  name: Schema.String
}) {
  override get message(): string {
    return `There is no ${this.resource} ${printable(JSON.stringify(this.name))}. ${advice[this.resource]}`
  }
}

/** The request cannot be carried out in the present state. The message says why, and what to do. */
export class Conflict extends Schema.TaggedError<Conflict>()("Conflict", { message: Schema.String }) {}

/** A ref is not at the rollout that the caller expected. 0 stands for a ref that does not exist. */
export class RefMoved extends Schema.TaggedError<RefMoved>()("RefMoved", {
  ref: Schema.String,
  expected: Schema.Int,
  actual: Schema.Int
}) {
  override get message(): string {
    const found = this.actual === 0 ? "does not exist" : `is at rollout ${this.actual}`
    const expected = this.expected === 0 ? "not to exist" : `at rollout ${this.expected}`
    return `Ref "${this.ref}" ${found}, but was expected ${expected}. Read it again, then retry`
  }
}

/** A commit names configs that are not stored. */
export class ConfigsMissing extends Schema.TaggedError<ConfigsMissing>()("ConfigsMissing", {
  missing: Schema.Array(Address)
}) {
  override get message(): string {
    return `${this.missing.length} of the configs named are not stored. Upload them, then commit again`
  }
}

/** Other content is already stored under this address. */
export class DigestCollision extends Schema.TaggedError<DigestCollision>()("DigestCollision", { address: Address }) {
  override get message(): string {
    return `Other content is stored at ${this.address}. Change the document, or use an application that hashes with sha256`
  }
}

/** A lease was superseded, cancelled or settled, so its holder no longer speaks for the job. */
export class LeaseLost extends Schema.TaggedError<LeaseLost>()("LeaseLost", {}) {
  override get message(): string {
    return "The lease was superseded, cancelled or already settled. Stop working on the job"
  }
}

/** Events after this cursor have been pruned. `oldest` is the earliest cursor that still misses nothing. */
export class CursorExpired extends Schema.TaggedError<CursorExpired>()("CursorExpired", {
  cursor: Position,
  oldest: Position
}) {
  override get message(): string {
    return `Events after position ${this.cursor} are no longer kept. Rebuild from current state, or read on from ${this.oldest}`
  }
}
