/** Leases are what workers in other languages read most, and encoding them by their schema would cost more than their claim. */
import type { Lease } from "@pinwork/domain"
import * as DateTime from "effect/DateTime"
import * as HttpServerResponse from "effect/http/HttpServerResponse"

/** The same answer as the route's schema gives. Only its times are not JSON already, and most of those are alike. */
export const leaseResponse = (leases: ReadonlyArray<Lease.Lease>): HttpServerResponse.HttpServerResponse => {
  const written = new Map<number, string>()
  const write = (time: DateTime.Utc): string => {
    let text = written.get(time.epochMilliseconds)
    if (text === undefined) written.set(time.epochMilliseconds, (text = DateTime.formatIso(time)))
    return text
  }
  const items = leases.map((item) => {
    const { runAt, createdAt, updatedAt, startedAt } = item.job
    const job = {
      ...item.job,
      runAt: write(runAt),
      createdAt: write(createdAt),
      updatedAt: write(updatedAt),
      startedAt: startedAt && write(startedAt)
    }
    return { ...item, expiresAt: write(item.expiresAt), job }
  })
  return HttpServerResponse.jsonUnsafe({ items })
}
