/** What proves that an attempt still speaks for its job. */
import { InvalidRequest, Job } from "@pinwork/domain"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"

/** Names a job and the lease on it. `lease` is new for every claim. */
export interface LeaseRef {
  readonly appId: number
  readonly id: string
  readonly lease: string
  /** Whether the worker is in another process, and so may repeat a call. */
  readonly remote: boolean
}

const token = /^([1-9]\d{0,9})\.(\d{1,19})\.([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$/
const isJobId = Schema.is(Job.JobId)

/** A lease as a remote worker is given it. */
export const toToken = ({ appId, id, lease }: LeaseRef): string => `${appId}.${id}.${lease}`

/** The lease that a token stands for, if it could stand for any. */
export const refOf = (text: string): Result.Result<LeaseRef, InvalidRequest> => {
  const [, appId, id, lease] = token.exec(text) ?? []
  return lease !== undefined && isJobId(id) && Number(appId) < 2 ** 31
    ? Result.succeed({ appId: Number(appId), id, lease, remote: true })
    : Result.fail(InvalidRequest.at("/lease", "Expected a lease exactly as it was handed out"))
}
