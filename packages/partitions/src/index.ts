export { Partitions, type Routed } from "./Partitions.ts"
