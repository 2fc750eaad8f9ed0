import type { Rollout } from "@pinwork/domain"
import type { Listing } from "./listing.ts"
import { time } from "./output.ts"

/** How a list shows rollouts. */
export const rolloutColumns: Listing<Rollout.Rollout, never>["columns"] = {
  ROLLOUT: ({ ref, number }) => `${ref}@${number}`,
  ADDRESS: ({ address }) => address,
  CREATED: ({ createdAt }) => time(createdAt),
  MESSAGE: ({ message }) => message
}
