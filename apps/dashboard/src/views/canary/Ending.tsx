import type { Canary } from "@pinwork/domain"
import { type ReactNode, useState } from "react"
import { useWrite } from "../../data/calls.ts"
import { Confirm } from "../../ui/Dialog.tsx"
import { useToaster } from "../../ui/Toasts.tsx"

const words = {
  promote: {
    verb: "Promote",
    done: "Promoted",
    effect: "The ref moves to the candidate now, without the steps that are left."
  },
  abort: {
    verb: "Abort",
    done: "Aborted",
    effect: "The ref stays where it is, and the candidate's unfinished jobs go back to the stable config."
  }
}

interface Props {
  readonly app: string
  readonly canary: Canary.Canary
  readonly how: keyof typeof words
}

/** Ends a canary by hand, after asking. It names the canary, so one that was started meanwhile is left alone. */
export const Ending = ({ app, canary: { id, ref }, how }: Props): ReactNode => {
  const { verb, done, effect } = words[how]
  const toaster = useToaster()
  const [asking, setAsking] = useState(false)
  const [message, setMessage] = useState("")
  const request = { params: { app, ref }, headers: {}, payload: { id, ...(message && { message }) } }
  const end = useWrite((api) => api.canaries[how](request), {
    onSuccess: () => toaster.done(`${done} the canary of ${ref}`)
  })
  return (
    <>
      <button className="button" onClick={() => setAsking(true)}>
        {verb}…
      </button>
      {asking && (
        <Confirm title={`${verb} the canary of ${ref}?`} verb={verb} write={end} onClose={() => setAsking(false)}>
          <p className="muted">{effect}</p>
          <label className="field">
            Message
            <input value={message} onChange={({ target }) => setMessage(target.value)} />
          </label>
        </Confirm>
      )}
    </>
  )
}
