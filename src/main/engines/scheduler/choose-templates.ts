// Each template is an implementation to build, so a module that is placed at run time gets only a few.
import { rectanglesOverlap, type Rectangle, type Region } from '#shared/geometry.ts'
import { areaOf } from './position-table.ts'

function sharedArea(a: Rectangle, b: Rectangle): number {
  if (!rectanglesOverlap(a, b)) return 0
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y)
  return width * height
}

function contains(outer: Region, inner: Region): boolean {
  const shares = outer.flatMap((a) => inner.map((b) => sharedArea(a, b)))
  return shares.reduce((sum, share) => sum + share, 0) === areaOf(inner)
}

/**
 * `templates` gives the positions of each shape that one module could take. The result is at most `count` indexes into
 * it, the most useful first. A position adds nothing if it contains one that is offered already, since that one is free
 * whenever it is. Any other counts by the inverse square of its area: it is less often free, and it takes more.
 */
export function chooseTemplates(templates: readonly (readonly Region[])[], count: number): number[] {
  const chosen: number[] = []
  while (chosen.length < count) {
    const offered = chosen.flatMap((template) => templates[template]!)
    const gains = templates.map((positions) =>
      positions
        .filter((position) => !offered.some((other) => contains(position, other)))
        .reduce((sum, position) => sum + 1 / areaOf(position) ** 2, 0),
    )
    const most = Math.max(0, ...gains)
    if (most === 0) break
    chosen.push(gains.indexOf(most))
  }
  return chosen
}
