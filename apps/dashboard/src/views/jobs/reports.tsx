/** What a job's handlers have told of their work. */
import type { Job } from "@pinwork/domain"
import * as Arr from "effect/Array"
import * as Schema from "effect/Schema"
import type { ReactNode } from "react"
import { useRead } from "../../data/calls.ts"
import * as Format from "../../ui/Format.ts"
import { Preview } from "../../ui/labels.tsx"
import { Loaded } from "../../ui/Loaded.tsx"
import { Panel } from "../../ui/Page.tsx"

const isCount = Schema.is(Schema.Struct({ done: Schema.Number, total: Schema.Number.check(Schema.isGreaterThan(0)) }))

/** A bar for `{ done, total }`, and any other progress as it is. */
export const Progress = ({ of }: { readonly of: unknown }): ReactNode => {
  if (!isCount(of)) return <Preview of={of} />
  const { done, total, ...rest } = of
  return (
    <>
      <span className="progress">
        <progress aria-label="Progress" value={done} max={total} />{" "}
        <span className="figures">
          {Format.count(done)} of {Format.count(total)}
        </span>
      </span>{" "}
      <Preview of={rest} />
    </>
  )
}

const tones: Partial<Record<string, string>> = { warn: "toned warning", error: "toned failed", fatal: "toned failed" }

/** A job's log lines under their attempts, if it has any. */
export const Log = ({ job: { app, id } }: { readonly job: Job.Job }): ReactNode => {
  const read = useRead(["logs", app, id], (api) => api.jobs.logs({ params: { app, id } }), { everyMs: 2000 })
  return (
    <Loaded read={read}>
      {({ items }) =>
        items.length > 0 && (
          <Panel title="Log">
            <div className="log">
              {Object.entries(Arr.groupBy(items, ({ attempt }) => `Attempt ${attempt}`)).map(([title, lines]) => (
                <div key={title}>
                  <h3>{title}</h3>
                  {lines.map(({ at, level, message }, index) => (
                    <p key={index}>
                      <span className="muted" title={Format.moment(at.epochMilliseconds)}>
                        {Format.clock(at.epochMilliseconds)}
                      </span>
                      <span className={tones[level] ?? "muted"}>{level}</span>
                      <span>{message}</span>
                    </p>
                  ))}
                </div>
              ))}
            </div>
          </Panel>
        )
      }
    </Loaded>
  )
}
