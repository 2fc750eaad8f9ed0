import { Job } from "@pinwork/domain"
import * as Result from "effect/Result"
import * as String from "effect/String"
import { Search } from "lucide-react"
import { type ReactNode, useState } from "react"
import { countOf } from "../../data/counts.ts"
import { go, useHere } from "../../data/Place.ts"
import { useCatalog, useQueues } from "../../data/reads.ts"
import { useScope } from "../../data/scope.ts"
import { Empty } from "../../ui/Empty.tsx"
import * as Format from "../../ui/Format.ts"
import { Live, useHold } from "../../ui/Live.tsx"
import { Loaded } from "../../ui/Loaded.tsx"
import { Page } from "../../ui/Page.tsx"
import { Pager } from "../../ui/Pager.tsx"
import { Select } from "../../ui/Select.tsx"
import { Tabs } from "../../ui/Tabs.tsx"
import { AllMatching } from "./AllMatching.tsx"
import { JobTable } from "./JobTable.tsx"
import { NoJobs } from "./NoJobs.tsx"
import { OpenById } from "./OpenById.tsx"
import { filterOf, isSearch, useJobs } from "./search.ts"
import { SearchForm } from "./SearchForm.tsx"
import { SelectionBar, useSelection } from "./Selection.tsx"

const pageSize = 50

/** Jobs, newest first, by state, kind and queue, or by a search. */
export const JobsView = (): ReactNode => {
  const here = useHere()
  const app = useScope()
  const { kind, queue, cursor } = here.params
  const state = Job.State.literals.find((state) => state === here.params["state"])
  const filter = Result.getOrUndefined(filterOf(here.params))
  const searched = isSearch(here.params)
  const [opened, setOpened] = useState(false)
  const page = useJobs(pageSize)
  const hold = useHold(page.data)
  const selection = useSelection(hold.held ?? page.data)
  const queues = useQueues(app).data
  const kinds = useCatalog().data?.jobs.map(({ kind }) => kind) ?? []

  // Jobs are counted by queue and state, and by nothing else.
  const counted = kind === undefined && !searched ? queues?.filter(({ name }) => name === (queue ?? name)) : undefined
  const tabs = [undefined, ...Job.State.literals].map((one) => ({
    label: String.capitalize(one ?? "all"),
    href: here.with({ state: one }),
    current: one === state,
    extra: one && counted && <span className="tally">{Format.compact(countOf(counted, one))}</span>
  }))

  return (
    <Page
      title="Jobs"
      actions={
        <>
          {filter && <AllMatching filter={filter} offered={Boolean(page.data?.items.length || page.data?.next)} />}
          <Select
            label="Kind"
            any="All kinds"
            options={kinds}
            value={kind}
            onChange={(kind) => go(here.with({ kind }))}
          />
          <Select
            label="Queue"
            any="All queues"
            options={queues?.map(({ name }) => name) ?? []}
            value={queue}
            onChange={(queue) => go(here.with({ queue }))}
          />
          {!searched && !opened && (
            <button className="button" onClick={() => setOpened(true)}>
              <Search /> Search
            </button>
          )}
          <OpenById />
          <Live hold={hold} />
        </>
      }
    >
      {(searched || opened) && <SearchForm onClear={() => setOpened(false)} />}
      <div className="panel">
        {selection.jobs.length > 0 ? (
          <SelectionBar selection={selection} />
        ) : (
          <Tabs label="State" look="tabs" tabs={tabs} />
        )}
        <Loaded read={page}>
          {(live) => {
            const { items, next } = selection.page ?? live
            return (
              <>
                {items.length > 0 ? (
                  <JobTable jobs={items} selection={selection} />
                ) : next !== null ? (
                  <Empty title="Nothing found so far">The next page goes on with older jobs.</Empty>
                ) : !searched && (state ?? kind ?? queue ?? cursor) === undefined ? (
                  <NoJobs title="No jobs yet">Enqueue one, and it shows here.</NoJobs>
                ) : (
                  <Empty title="No jobs match">
                    <a href={here.to(["jobs"])}>Clear the filters</a>
                  </Empty>
                )}
                <Pager next={next} />
              </>
            )
          }}
        </Loaded>
      </div>
    </Page>
  )
}
