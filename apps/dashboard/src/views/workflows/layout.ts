/** Places the jobs of a graph in columns, each to the right of all that it depends on. */
import type { Workflow } from "@pinwork/domain"

/** The size of a job's box, in pixels. */
export const box = { width: 188, height: 48 } as const

const gap = { x: 48, y: 10 }

/** A job, and the top left corner of its box. */
export interface Placed extends Workflow.Node {
  readonly x: number
  readonly y: number
}

/** A graph, ready to be drawn. Each curve is the `d` of a path. */
export interface Layout {
  readonly width: number
  readonly height: number
  readonly nodes: ReadonlyArray<Placed>
  readonly curves: ReadonlyArray<{ readonly key: string; readonly d: string; readonly met: boolean }>
}

/** Lays a graph out. */
export const layoutOf = ({ nodes, edges }: Workflow.Graph): Layout => {
  // A job is newer than all that it depends on, so one pass in this order places each after them.
  const oldestFirst = nodes.toSorted((a, b) => (BigInt(a.id) < BigInt(b.id) ? -1 : 1))
  const columnOf = new Map<string, number>()
  for (const { id } of oldestFirst) {
    const before = edges.filter(({ to }) => to === id).map(({ from }) => columnOf.get(from) ?? 0)
    columnOf.set(id, Math.max(-1, ...before) + 1)
  }
  const columns = Array.from({ length: Math.max(...columnOf.values()) + 1 }, (_, column) =>
    oldestFirst.filter(({ id }) => columnOf.get(id) === column)
  )
  const rows = Math.max(...columns.map(({ length }) => length))
  const placed = columns.flatMap((column, across) =>
    column.map((node, down): Placed => ({
      ...node,
      x: across * (box.width + gap.x),
      y: (down + (rows - column.length) / 2) * (box.height + gap.y)
    }))
  )

  const curves = edges.flatMap(({ from, to, met }) => {
    const [start, end] = [from, to].map((id) => placed.find((node) => node.id === id))
    if (start === undefined || end === undefined) return []
    const [x1, y1, x2, y2] = [start.x + box.width, start.y + box.height / 2, end.x - 2, end.y + box.height / 2]
    const bend = x2 - gap.x / 2
    return {
      key: `${from} ${to}`,
      met,
      d: `M${x1} ${y1}H${x2 - gap.x + 2}C${bend} ${y1} ${bend} ${y2} ${x2 - 4} ${y2}H${x2}`
    }
  })
  return {
    width: columns.length * (box.width + gap.x) - gap.x,
    height: rows * (box.height + gap.y) - gap.y,
    nodes: placed,
    curves
  }
}
