import { Document, Name, type Rollout } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import { type ReactNode, useState } from "react"
import { Diff } from "../../code/Diff.tsx"
import { Editor } from "../../code/Editor.tsx"
import { linesOf } from "../../code/lines.ts"
import { useWrite } from "../../data/calls.ts"
import { explain } from "../../data/failure.ts"
import { go, useHere } from "../../data/Place.ts"
import { useCatalog } from "../../data/reads.ts"
import * as Format from "../../ui/Format.ts"
import { Notice } from "../../ui/Notice.tsx"
import { Panel } from "../../ui/Page.tsx"
import { Select } from "../../ui/Select.tsx"
import { useToaster } from "../../ui/Toasts.tsx"
import { type Plan, PlanFields, toRequest, usualPlan } from "../canary/PlanFields.tsx"
import * as Example from "../catalog/Example.ts"
import type * as Draft from "./Draft.ts"
import { useDraft } from "./useDraft.ts"

const isName = Schema.is(Name)
const textOf = (document: Document.Input | undefined): string => linesOf(document ?? { kind: "" }).join("\n")

const Status = ({ verdict }: { readonly verdict: Draft.Verdict | undefined }): ReactNode => {
  if (verdict === undefined) return <span className="tally">checking</span>
  return Result.isSuccess(verdict) ? (
    <span className="tally completed">valid</span>
  ) : (
    <span className="tally failed">{Format.plural(verdict.failure.length, "fault")}</span>
  )
}

/** Edits a document and rolls it out, but only over the rollout that its author has seen. */
export const RolloutForm = ({
  app,
  head
}: {
  readonly app: string
  readonly head: Rollout.Head | undefined
}): ReactNode => {
  const here = useHere()
  const toaster = useToaster()
  const kinds = useCatalog().data?.configs ?? []
  const fresh = { text: textOf(head?.document ?? Example.ofAny(kinds)), basis: head?.number ?? 0 }
  const { text, basis, verdict, error, edit, discard } = useDraft(app, head?.ref, fresh)
  const [ref, setRef] = useState(head?.ref ?? "")
  const [message, setMessage] = useState("")
  const [plan, setPlan] = useState<Plan>()

  const rollOut = useWrite(
    (api, document: Document.Input): Effect.Effect<string, Error> => {
      const call = { params: { app, ref }, headers: {} }
      const payload = { document, expect: basis, ...(message && { message }) }
      return plan === undefined
        ? Effect.map(api.refs.rollout({ ...call, payload }), ({ number }) => `Rolled out ${ref} #${number}`)
        : Effect.as(
            api.canaries.start({ ...call, payload: { ...payload, ...toRequest(plan) } }),
            `Started a canary of ${ref}`
          )
    },
    {
      onSuccess: (done) => {
        discard()
        toaster.done(done)
        go(here.to(["configs", app, "refs", ref]))
      }
    }
  )
  const document = verdict && Result.getOrUndefined(verdict)
  const moved = basis !== fresh.basis
  const ready = document !== undefined && isName(ref) && !moved && !rollOut.isPending
  const failure = error ?? (moved ? null : rollOut.error)

  return (
    <div className="columns">
      <Panel
        title="Document"
        status={<Status verdict={verdict} />}
        actions={
          <>
            {text !== fresh.text && (
              <button className="button" onClick={discard}>
                Discard edits
              </button>
            )}
            <Select
              label="Start from an example"
              any="Example…"
              options={kinds.map(({ kind }) => kind)}
              value={undefined}
              onChange={(name) => edit({ text: textOf(Example.ofAny(kinds.filter(({ kind }) => kind === name))) })}
            />
          </>
        }
      >
        <Editor
          label="Document"
          text={text}
          marks={verdict && Result.isFailure(verdict) ? verdict.failure : []}
          onChange={(text) => edit({ text })}
        />
      </Panel>
      <div className="stack">
        <form className="panel stack padded" action={() => void (ready && rollOut.mutate(document))}>
          {head === undefined && (
            <label className="field">
              Ref
              <input
                value={ref}
                placeholder="production"
                aria-invalid={ref !== "" && !isName(ref)}
                onChange={({ target }) => setRef(target.value)}
              />
              <small>Letters, digits and _ . - but not . or - first</small>
            </label>
          )}
          <label className="field">
            Message
            <input value={message} placeholder="Why this change?" onChange={({ target }) => setMessage(target.value)} />
          </label>
          {head !== undefined && (
            <label className="inline">
              <input
                type="checkbox"
                checked={plan !== undefined}
                onChange={({ target }) => setPlan(target.checked ? usualPlan : undefined)}
              />
              Try it as a canary first
            </label>
          )}
          {plan !== undefined && <PlanFields plan={plan} onChange={setPlan} />}
          {moved && (
            <Notice tone="danger">
              You started from #{basis}, and the ref is now at #{fresh.basis}. Check the changes below, which are
              against it.{" "}
              <button
                type="button"
                className="button small"
                onClick={() => {
                  rollOut.reset()
                  edit({ basis: fresh.basis })
                }}
              >
                Go on from #{fresh.basis}
              </button>
            </Notice>
          )}
          {failure !== null && <Notice tone="danger">{explain(failure)}</Notice>}
          <button className="button primary" disabled={!ready}>
            {plan === undefined ? "Roll out" : "Start canary"}
          </button>
        </form>
        {head !== undefined && (
          <Panel title={`Changes from #${head.number}`}>
            {document === undefined ? (
              <p className="muted padded">They show once the document is valid.</p>
            ) : (
              <Diff from={head.document} to={Document.normalize(document)} />
            )}
          </Panel>
        )}
      </div>
    </div>
  )
}
