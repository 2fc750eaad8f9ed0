import * as Arr from "effect/Array"
import { RotateCw } from "lucide-react"
import type { ReactNode } from "react"
import { useHere } from "../../data/Place.ts"
import { useAllowed } from "../../data/Session.ts"
import { Empty } from "../../ui/Empty.tsx"
import * as Format from "../../ui/Format.ts"
import { AddressLink } from "../../ui/labels.tsx"
import { Loaded } from "../../ui/Loaded.tsx"
import { Facts, Page } from "../../ui/Page.tsx"
import { Pager } from "../../ui/Pager.tsx"
import { Time } from "../../ui/Time.tsx"
import { useEachJob } from "../jobs/eachJob.ts"
import { useJobs } from "../jobs/search.ts"
import * as Cause from "./Cause.ts"

const pageSize = 500
const shownOfEach = 6

/** The first few of some links, and how many more there are. Nothing if there are none. */
const few = (links: ReadonlyArray<ReactNode>): ReactNode =>
  links.length > 0 && (
    <span className="few">
      {links.slice(0, shownOfEach)}
      {links.length > shownOfEach && <span className="muted">and {Format.count(links.length - shownOfEach)} more</span>}
    </span>
  )

const CausePanel = ({ cause: { text, jobs } }: { readonly cause: Cause.Cause }): ReactNode => {
  const here = useHere()
  const retry = useEachJob("retry", "Retried")
  const { kind } = jobs[0].payload
  const last = jobs.reduce((last, job) =>
    job.updatedAt.epochMilliseconds > last.updatedAt.epochMilliseconds ? job : last
  )
  const pinned = new Map(jobs.flatMap(({ app, config }) => (config === null ? [] : [[config, app] as const])))
  const groups = Arr.dedupe(jobs.flatMap(({ group }) => group ?? []))
  return (
    <article className="panel">
      <header>
        <h2>{kind}</h2>
        <span className="tally failed">{Format.plural(jobs.length, "job")}</span>
        <div className="actions">
          {useAllowed("write") && (
            <button className="button" disabled={retry.isPending} onClick={() => retry.mutate(jobs)}>
              <RotateCw /> Retry {Format.count(jobs.length)}
            </button>
          )}
        </div>
      </header>
      <p className="reason failed">{text}</p>
      <Facts
        of={{
          "Last failed": <Time at={last.updatedAt} exact />,
          Jobs: few(
            jobs.map(({ app, id }) => (
              <a key={id} className="figures" href={here.to(["jobs", app, id])}>
                {id}
              </a>
            ))
          ),
          Groups: few(
            groups.map((group) => (
              <a key={group} href={here.to(["jobs"], { state: "failed", kind, group })}>
                {group}
              </a>
            ))
          ),
          Configs: few(
            Array.from(pinned, ([address, app]) => <AddressLink key={address} app={app} address={address} />)
          )
        }}
      />
    </article>
  )
}

/** Failed jobs, by kind and cause. */
export const FailuresView = (): ReactNode => {
  const here = useHere()
  const page = useJobs(pageSize, { state: "failed" })
  const list = (
    <a className="button" href={here.to(["jobs"], { state: "failed" })}>
      List failed jobs
    </a>
  )
  return (
    <Page title="Failures" actions={list}>
      <Loaded read={page}>
        {({ items, next }) => (
          <>
            {items.length === 0 ? (
              <div className="panel">
                <Empty title="No job has failed">Jobs that run out of attempts show here, grouped by cause.</Empty>
              </div>
            ) : (
              (next !== null || "cursor" in here.params) && (
                <p className="muted">These causes are of the {Format.plural(items.length, "job")} on this page.</p>
              )
            )}
            {Cause.of(items).map((cause) => (
              <CausePanel key={cause.key} cause={cause} />
            ))}
            <Pager next={next} />
          </>
        )}
      </Loaded>
    </Page>
  )
}
