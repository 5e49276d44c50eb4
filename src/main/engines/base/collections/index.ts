export { groupBy } from './group-by.ts'
export { orderArcs } from './order-arcs.ts'
