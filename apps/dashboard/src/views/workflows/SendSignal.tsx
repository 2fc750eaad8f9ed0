import { type Job, StrictJson, type Workflow } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import { Send } from "lucide-react"
import { type ReactNode, useState } from "react"
import { Editor } from "../../code/Editor.tsx"
import { useWrite } from "../../data/calls.ts"
import { explain } from "../../data/failure.ts"
import { useAllowed } from "../../data/Session.ts"
import { Dialog } from "../../ui/Dialog.tsx"
import { Notice } from "../../ui/Notice.tsx"
import { useToaster } from "../../ui/Toasts.tsx"

const passedOver: Record<Exclude<Workflow.SignalReceipt["outcome"], "accepted">, string> = {
  duplicate: "The job has a signal of this name already, and the first one stays.",
  late: "The wait for this signal has timed out, so the job will not get it."
}

const SignalDialog = ({ job, onClose }: { readonly job: Job.Job; readonly onClose: () => void }): ReactNode => {
  const toaster = useToaster()
  const [name, setName] = useState(job.waitingForSignal ?? "")
  const [text, setText] = useState("")
  const send = useWrite(
    (api) =>
      Effect.flatMap(Effect.fromResult(StrictJson.parse(text.trim() || "null")), (data) =>
        api.workflows.signal({ params: { app: job.app, id: job.id, name }, payload: { data } })
      ),
    {
      onSuccess: ({ outcome }) => {
        if (outcome !== "accepted") return
        toaster.done(`Sent ${name} to job ${job.id}`)
        onClose()
      }
    }
  )
  const outcome = send.data?.outcome ?? "accepted"
  return (
    <Dialog title={`Send job ${job.id} a signal`} onClose={onClose}>
      <p className="muted">It cannot be taken back. If the job does not wait for it yet, it is kept until it does.</p>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault()
          send.mutate()
        }}
      >
        <label className="field">
          Name
          <input value={name} onChange={({ target }) => setName(target.value)} required />
        </label>
        <div className="field signal-data">
          <span aria-hidden>Data, as JSON (optional)</span>
          <Editor label="Data, as JSON (optional)" text={text} marks={[]} onChange={setText} />
        </div>
        {send.error !== null && <Notice tone="danger">{explain(send.error)}</Notice>}
        {outcome !== "accepted" && <Notice tone="danger">{passedOver[outcome]}</Notice>}
        <div className="actions">
          <button type="button" className="button" onClick={onClose}>
            Go back
          </button>
          <button className="button primary" disabled={send.isPending}>
            Send
          </button>
        </div>
      </form>
    </Dialog>
  )
}

/** Sends an unfinished job a signal, by default the one that it waits for. */
export const SendSignal = ({ job }: { readonly job: Job.Job }): ReactNode => {
  const [asking, setAsking] = useState(false)
  if (!useAllowed("write")) return null
  return (
    <>
      {job.finishedAt === null && (
        <button className={job.waitingForSignal ? "button primary" : "button"} onClick={() => setAsking(true)}>
          <Send /> Send signal
        </button>
      )}
      {asking && <SignalDialog job={job} onClose={() => setAsking(false)} />}
    </>
  )
}
