import { type ReactNode, useEffect, useId, useRef } from "react"
import type { Write } from "../data/calls.ts"
import { explain } from "../data/failure.ts"
import { Notice } from "./Notice.tsx"

interface DialogProps {
  readonly title: string
  readonly onClose: () => void
  readonly children: ReactNode
}

/** A modal dialog, open for as long as it is rendered. The browser holds the focus in it, and closes it on Escape. */
export const Dialog = ({ title, onClose, children }: DialogProps): ReactNode => {
  const dialog = useRef<HTMLDialogElement>(null)
  const heading = useId()
  useEffect(() => dialog.current?.showModal(), [])
  return (
    <dialog ref={dialog} className="panel" aria-labelledby={heading} onClose={onClose}>
      <div className="stack padded">
        <h2 id={heading}>{title}</h2>
        {children}
      </div>
    </dialog>
  )
}

interface ConfirmProps extends DialogProps {
  /** What the button that goes ahead says. */
  readonly verb: string
  readonly write: Write<void, unknown>
  /** Whether it can go ahead yet. */
  readonly ready?: boolean
  /** Whether the change cannot be undone. */
  readonly danger?: boolean
}

/** Asks before a change. A refusal is shown in the dialog, which closes only once the change is made. */
export const Confirm = ({
  title,
  verb,
  write,
  ready = true,
  danger = false,
  onClose,
  children
}: ConfirmProps): ReactNode => {
  const close = (): void => {
    write.reset()
    onClose()
  }
  return (
    <Dialog title={title} onClose={close}>
      {children}
      {write.error !== null && <Notice tone="danger">{explain(write.error)}</Notice>}
      <form method="dialog" className="actions">
        <button className="button">Go back</button>
        <button
          type="button"
          className={`button primary${danger ? " danger" : ""}`}
          disabled={!ready || write.isPending}
          onClick={() => write.mutate(undefined, { onSuccess: close })}
        >
          {verb}
        </button>
      </form>
    </Dialog>
  )
}
