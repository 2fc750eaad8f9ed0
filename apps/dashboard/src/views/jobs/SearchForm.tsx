import * as Record from "effect/Record"
import { Search } from "lucide-react"
import type { ReactNode } from "react"
import { go, useHere } from "../../data/Place.ts"
import * as Format from "../../ui/Format.ts"
import { isSearch, searchFields } from "./search.ts"

const hints: Partial<Record<string, string>> = { config: "A ref or an address", data: '{ "customer": 7 }' }

const isTime = (name: string): boolean => name.startsWith("created")

// The field holds the browser's local time, and the URL an instant, so that a link means the same everywhere.
const toField = (name: string, value = ""): string =>
  isTime(name) && !Number.isNaN(Date.parse(value)) ? Format.moment(Date.parse(value)).replace(" ", "T") : value
const fromField = (name: string, value: string): string =>
  isTime(name) && value !== "" ? new Date(value).toISOString() : value

/** The fields of a search. They go into the URL when it is sent. */
export const SearchForm = ({ onClear }: { readonly onClear: () => void }): ReactNode => {
  const here = useHere()
  const clear = (): void => {
    go(here.with(Record.map(searchFields, () => undefined)))
    onClear()
  }
  return (
    <search className="panel padded">
      <form
        className="search"
        onSubmit={(event) => {
          event.preventDefault()
          const form = new FormData(event.currentTarget)
          go(here.with(Record.map(searchFields, (_, name) => fromField(name, `${form.get(name)}`))))
        }}
      >
        {Object.entries(searchFields).map(([name, label]) => (
          <label key={name} className="field">
            {label}
            <input
              key={here.params[name]}
              name={name}
              defaultValue={toField(name, here.params[name])}
              placeholder={hints[name]}
              autoComplete="off"
              spellCheck={false}
              {...(isTime(name) && { type: "datetime-local", step: 1, max: "9999-12-31T00:00" })}
            />
          </label>
        ))}
        <div className="actions">
          <button type="button" className="button" onClick={clear}>
            {isSearch(here.params) ? "Clear the search" : "Close"}
          </button>
          <button className="button primary">
            <Search /> Search
          </button>
        </div>
      </form>
    </search>
  )
}
