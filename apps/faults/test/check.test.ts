import { Address } from "@pinwork/domain"
import { Effect, Random } from "effect"
import { describe, expect, it } from "vitest"
import { check } from "../src/check.ts"
import { plan } from "../src/plan.ts"

const hasher = await Effect.runPromise(Address.hasher)
const document = { kind: "Release", version: 1, data: { build: 7 } }
const address = hasher.document("xxh3", document).success

const other = hasher.document("xxh3", { ...document, version: 2 }).success

/** A small run in which every promise was kept. */
const honest = () => {
  const app = "shop"
  const rollouts = () => [1, 2].map((number) => ({ app, ref: "prod", number, address, build: 7 }))
  const canary = { id: "1", stable: address, candidate: other, step: 1, percent: 50, reason: "It failed" }
  const events = () =>
    [
      ["config.stored", address, { kind: "Release", version: 1 }],
      ["rollout.created", "prod", { number: 1, address }],
      ["rollout.created", "prod", { number: 2, address }],
      ["job.enqueued", "1"],
      ["job.enqueued", "2"],
      ["job.completed", "1"],
      ["job.completed", "2"],
      ["canary.started", "prod", canary],
      ["canary.rolled-back", "prod", canary]
    ].map(([type, subject, data = {}], index) => ({ id: `${index + 1}`, source: `/apps/${app}`, type, subject, data }))
  const sent = [1, 2].map((n) => ({ n, id: `${n}`, app, kind: "Booked", orderKey: "line", build: 7 }))
  return {
    journal: {
      jobs: [...sent, { n: 3, id: undefined, app, kind: "Quick" }],
      rollouts: rollouts(),
      canaries: [{ ...canary, state: "rolled-back", build: 2e9 }],
      readers: new Map([
        ["a", events()],
        ["b", events()]
      ]),
      silences: [{ fault: "freeze", worker: "w", held: 0 }],
      outages: [{ fault: "read-only", server: "s", status: 503, recoveryMs: 100 }],
      surprises: []
    },
    head: 9,
    jobs: sent.map(({ id, n, kind }) => ({
      id,
      app,
      state: "completed",
      payload: { kind, data: { n } },
      config: address,
      attempt: 1,
      result: { attempt: 1, build: 7 }
    })),
    refs: rollouts().slice(-1),
    rollouts: rollouts(),
    configs: [{ app, address, document }],
    bookings: [1, 2].map((n) => ({ n, attempt: 1 })),
    stepRuns: [],
    projection: [1, 2, 3, 4, 5, 6, 7, 8, 9]
  }
}

const broken = (evidence) =>
  Object.entries(check(evidence, hasher)).flatMap(([promise, breaches]) => (breaches.length > 0 ? [promise] : []))

describe("the checker", () => {
  it("passes a run that kept every promise", () => expect(broken(honest())).toEqual([]))

  const logged = (run, position) => run.journal.readers.get("a")[position - 1]
  const become = (run, kind, rest) => Object.assign(run.jobs[0], { payload: { kind, data: { n: 1 } }, ...rest })
  const repin = (run, data) =>
    Object.assign(logged(run, 4), { type: "job.repinned", data: { kind: "Tried", queue: "q", to: address, ...data } })
  /** Makes job 1 a job with steps, which waits for job 2. Its first step ran in vain, early and late. */
  const inFlow = (spoil) => (run) => {
    const ran = (id, name, attempt) => ({ id, n: 1, name, attempt, at: 20 })
    run.stepRuns = [ran(1, "plain", 1), ran(2, "plain", 2), ran(3, "booked", 2), ran(4, "plain", 1)]
    run.journal.jobs[0].after = ["2"]
    run.jobs[1].finishedAt = { epochMilliseconds: 10 }
    Object.assign(run.jobs[0].result, { saved: { plain: 2, booked: 3 }, signal: 1 })
    expect(broken(run)).toEqual([])
    spoil(run, ran)
  }
  const breaches = [
    ["a step that ran in a later attempt", /no step ran/, inFlow((run, ran) => run.stepRuns.push(ran(5, "plain", 3)))],
    ["a step that ran again after a sleep", /no step ran/, inFlow((run, ran) => run.stepRuns.push(ran(5, "plain", 2)))],
    ["a step that wrote twice", /no step ran/, inFlow((run, ran) => run.stepRuns.push(ran(5, "booked", 1)))],
    ["a job that began early", /no job began/, inFlow((run) => (run.jobs[1].finishedAt.epochMilliseconds = 30))],
    ["a job that still waits", /left waiting/, inFlow((run) => (run.jobs[0].state = "pending"))],
    ["a signal that was lost", /left waiting/, inFlow((run) => (run.jobs[0].result.signal = null))],
    ["a canary that ended twice", /change of a canary/, (run) => (logged(run, 8).type = "canary.aborted")],
    ["a step that is not logged", /change of a canary/, (run) => (run.journal.canaries[0].step = 2)],
    ["a job left on a candidate", /canary's jobs/, (run) => become(run, "Tried", { config: other, result: null })],
    ["a job repinned by no canary", /canary's jobs/, (run) => repin(run, { from: other, canary: "9" })],
    ["a blocking job that ran twice", /blocked/, (run) => become(run, "Blocking", { attempt: 2 })],
    ["a bystander that failed", /failed alone/, (run) => become(run, "Bystander", { state: "failed" })],
    ["a crash with no reason", /failed alone/, (run) => become(run, "Crashing", { state: "failed", errors: [] })],
    ["a frozen worker that kept a job", /frozen/, (run) => (run.journal.silences[0].held = 1)],
    ["a write taken by a read-only database", /503/, (run) => (run.journal.outages[0].status = 200)],
    ["a server that stayed read-only", /503/, (run) => (run.journal.outages[0].recoveryMs = 60_000)],
    ["a lost job", /job is stored/, (run) => run.jobs.pop()],
    ["a job made twice", /job is stored/, (run) => run.jobs.push({ ...run.jobs[0], id: "9" })],
    ["a job that nobody asked for", /job is stored/, (run) => run.journal.jobs.shift()],
    ["a job left running", /job ended/, (run) => (run.jobs[0].state = "running")],
    ["a job that saw another config", /job ended/, (run) => (run.jobs[0].result.build = 8)],
    ["a stale attempt's result", /last attempt/, (run) => (run.jobs[0].attempt = 2)],
    ["a write made twice", /wrote exactly once/, (run) => run.bookings.push(run.bookings[1])],
    ["a lost write", /wrote exactly once/, (run) => run.bookings.pop()],
    ["a job that jumped its line", /order key/, (run) => run.bookings.reverse()],
    ["a lost rollout", /rollout is stored/, (run) => run.rollouts.pop()],
    ["a rollout made twice", /rollout is stored/, (run) => run.journal.rollouts.pop()],
    ["a collected config in use", /rollout is stored/, (run) => run.configs.pop()],
    ["a gap in a ref", /without gaps/, (run) => (run.rollouts[1].number = 3)],
    ["a changed config", /matches its address/, (run) => (run.configs[0].document = { ...document, version: 2 })],
    ["a skipped event", /each reader/, (run) => run.journal.readers.get("b").splice(2, 1)],
    ["a reader that stopped short", /each reader/, (run) => run.journal.readers.get("b").pop()],
    ["readers that disagree", /each reader/, (run) => (logged(run, 4).subject = "5")],
    ["an event projected twice", /consumer/, (run) => run.projection.splice(2, 0, 2)],
    ["a rollout that is not logged", /every ref and config/, (run) => (logged(run, 3).type = "other")],
    ["a ref left at an older rollout", /every ref and config/, (run) => (run.refs = [run.rollouts[0]])],
    ["a config that is not logged", /every ref and config/, (run) => (logged(run, 1).type = "other")],
    ["a job with two outcomes", /one outcome/, (run) => (logged(run, 7).subject = "1")],
    ["an outcome that the log has wrong", /one outcome/, (run) => (logged(run, 7).type = "job.failed")],
    ["a 500", /500/, (run) => run.journal.surprises.push("500")]
  ]
  it.each(breaches)("notices %s", (_, promise, spoil) => {
    const run = honest()
    spoil(run)
    expect(broken(run)).toContainEqual(expect.stringMatching(promise))
  })
})

describe("the plan", () => {
  const planned = (seed) => Effect.runSync(Random.withSeed(plan({ jobs: 1000, rollouts: 100, rounds: 2 }), seed))

  it("follows from its seed", () => {
    expect(planned(1)).toEqual(planned(1))
    expect(planned(1)).not.toEqual(planned(2))
  })

  it("holds at least the load that was asked for", () => {
    const tasks = planned(1).flatMap((wave) => wave.tasks)
    expect(tasks.flatMap(({ jobs = [] }) => jobs).length).toBeGreaterThanOrEqual(1000)
    expect(tasks.filter(({ _tag }) => _tag === "Rollout").length).toBeGreaterThanOrEqual(100)
  })
})
