import { Access } from "@pinwork/api"
import {
  Activity,
  Bookmark,
  CalendarClock,
  CircleX,
  Cpu,
  GitBranch,
  Layers,
  type LucideIcon,
  Radio,
  Shapes,
  ShieldAlert
} from "lucide-react"
import { useSession } from "../data/Session.ts"

/** One entry of the navigation. */
export interface Section {
  /** The first segment of its views' paths. */
  readonly id: string
  readonly title: string
  readonly Icon: LucideIcon
  /** The key that leads there after `g`. */
  readonly key: string
  readonly needs: Access.Permission
}

const sections: ReadonlyArray<Section> = [
  { id: "overview", title: "Overview", Icon: Activity, key: "o", needs: "read" },
  { id: "jobs", title: "Jobs", Icon: Layers, key: "j", needs: "read" },
  { id: "failures", title: "Failures", Icon: CircleX, key: "f", needs: "read" },
  { id: "quarantine", title: "Quarantine", Icon: ShieldAlert, key: "q", needs: "read" },
  { id: "workers", title: "Workers", Icon: Cpu, key: "w", needs: "read" },
  { id: "schedules", title: "Schedules", Icon: CalendarClock, key: "s", needs: "read" },
  { id: "configs", title: "Configs", Icon: GitBranch, key: "c", needs: "read" },
  { id: "events", title: "Events", Icon: Radio, key: "e", needs: "read" },
  { id: "consumers", title: "Consumers", Icon: Bookmark, key: "n", needs: "read" },
  { id: "catalog", title: "Catalog", Icon: Shapes, key: "k", needs: "any" }
]

/** The sections that the session's role may open. */
export const useSections = (): ReadonlyArray<Section> => {
  const { identity } = useSession()
  return sections.filter(({ needs }) => Access.allows(identity, needs))
}
