import { Limits } from "@pinwork/domain"
import type * as Fiber from "effect/Fiber"
import * as Latch from "effect/Latch"
import type { LeaseRef } from "./LeaseRef.ts"
import { failed, type Settlement } from "../settle/Settlement.ts"
import { SettlementBuffer } from "../settle/SettlementBuffer.ts"

/**
 * A job from its claim until its outcome is written. It is a class because V8 sees a literal's first objects outlive a
 * collection, and then makes them all in the old generation, where they pile up until a full one.
 */
export class Attempt implements LeaseRef {
  readonly appId: number
  readonly id: string
  readonly lease: string
  readonly remote: boolean = false
  /** Set for as long as the handler runs. */
  handler: Fiber.Fiber<unknown, unknown> | undefined
  /** What to write in place of the handler's interruption, if the worker had to stop it. */
  stoppedWith: Settlement | undefined
  /** By `performance.now()`. After this another worker may have the job. */
  heldUntil: number
  /** Its index among the unsettled. */
  place: number = 0

  constructor({ appId, id }: Pick<LeaseRef, "appId" | "id">, lease: string, heldUntil: number) {
    this.appId = appId
    this.id = id
    this.lease = lease
    this.heldUntil = heldUntil
  }
}

/** Why an attempt that has lost its lease is stopped. The fence refuses it, so it is only ever logged. */
export const leaseLost: Settlement = failed("retry", "Stopped, since the job was cancelled or its lease had expired")

/** Interrupts an attempt's handler, if it is still running. The first reason given stands. */
export const stop = (attempt: Attempt, settlement: Settlement): void => {
  attempt.stoppedWith ??= settlement
  attempt.handler?.interruptUnsafe()
}

/** The attempts of one worker in one queue, and the room for more. */
export class Attempts {
  // Not a `Set`: under such churn its discarded tables keep each other, and every job in them, until a full collection.
  readonly #unsettled: Array<Attempt> = []
  /** Open while a claim could take something. */
  readonly hasRoom: Latch.Latch = Latch.makeUnsafe(true)
  /** Open while nothing is running or waiting to be written. */
  readonly isEmpty: Latch.Latch = Latch.makeUnsafe(true)
  readonly buffer: SettlementBuffer = new SettlementBuffer()

  #freeSlots: number
  /** A slot is free before its job's outcome is written, so claims must also wait if the writing falls behind. */
  readonly #maxUnsettled: number

  constructor(concurrency: number) {
    this.#freeSlots = concurrency
    this.#maxUnsettled = concurrency + 2 * Limits.batchItems
  }

  /** The attempts that are running or waiting to be written, as they stand now. */
  get unsettled(): ReadonlyArray<Attempt> {
    return [...this.#unsettled]
  }

  /** Takes up to `max` slots for a claim, and says how many. */
  reserve(max: number): number {
    const count = Math.min(max, this.#freeSlots)
    this.free(-count)
    return count
  }

  /** Gives slots back: those that a claim did not fill, or that of a handler that has ended. */
  free(count: number): void {
    this.#freeSlots += count
    if (this.#freeSlots > 0 && this.#unsettled.length < this.#maxUnsettled) this.hasRoom.openUnsafe()
    else this.hasRoom.closeUnsafe()
  }

  add(attempt: Attempt): void {
    attempt.place = this.#unsettled.push(attempt) - 1
    this.isEmpty.closeUnsafe()
  }

  remove(attempt: Attempt): void {
    if (this.#unsettled[attempt.place] !== attempt) return
    const last = this.#unsettled.pop() ?? attempt
    if (last !== attempt) this.#unsettled[(last.place = attempt.place)] = last
    this.free(0)
    if (this.#unsettled.length === 0) this.isEmpty.openUnsafe()
  }
}
