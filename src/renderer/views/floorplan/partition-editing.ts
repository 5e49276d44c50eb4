// Moving and resizing a partition, by pointer or by keys. Nothing changes until the move is committed to refab.yaml.
import { clamp } from '@vueuse/core'
import { computed, shallowRef, watch } from 'vue'
import { parseDocument } from 'yaml'
import { checkRegion, type Finding } from '#shared/floorplan/dfx-rules.ts'
import { residentsOf, sliceRange, type Partition } from '#shared/floorplan/types.ts'
import { regionsOverlap, type Rectangle } from '#shared/geometry.ts'
import { withYamlValue } from '#shared/project/yaml-edit.ts'
import { arrowOf } from '../../components/arrow-keys.ts'
import { useProject } from '../../state/project.ts'

/** The part of a partition that is held. */
export type Grip = 'body' | 'left' | 'right' | 'top' | 'bottom'

const entryOf = (name: string): string[] => ['floorplan', 'partitions', name]

export function usePartitionEditing() {
  const project = useProject()
  /** `committed` lasts until the new plan comes, so that the partition does not jump back meanwhile. */
  const move = shallowRef<{ partition: Partition; to: Rectangle; committed?: boolean }>()
  /** Why the last move was not made. */
  const refusal = shallowRef<string>()
  watch([() => project.plan, () => project.broken], () => (move.value = refusal.value = undefined))

  const canMove = ({ fixed, region }: Partition): boolean =>
    !fixed && region.length === 1 && !project.broken && !project.plan?.native

  const residentsIn = (partition: Partition): string[] =>
    residentsOf(project.plan!, project.plan!.floorplan.partitions.indexOf(partition))

  const findings = computed((): Finding[] => {
    const { die, plan } = project
    if (!move.value || !die || !plan) return []
    const { partition, to } = move.value
    const others = plan.floorplan.partitions.filter((each) => each !== partition)
    const hosted = residentsIn(partition)
    const settled = others.filter(({ fixed, drawn }) => fixed || drawn)
    const needs = plan.needs.filter(({ module }) => hosted.includes(module))
    const displaced = others.filter((each) => !settled.includes(each) && regionsOverlap(each.region, [to]))
    return [
      ...checkRegion(die, [to], { others: settled, keepOuts: plan.keepOuts, needs }),
      ...displaced.map(({ name }): Finding => ({
        severity: 'warning',
        message: `overlaps ${name}, which the planner will then move`,
      })),
    ]
  })
  const firstError = computed(() => findings.value.find(({ severity }) => severity === 'error'))

  /** Edges snap to pairs of columns and to clock regions, and stay on the die. */
  function shift(partition: Partition, from: Rectangle, grip: Grip, columns: number, rows: number): void {
    const die = project.die!
    const [dx, dy] = [2 * Math.round(columns / 2), Math.round(rows)]
    let [left, bottom, right, top] = [from.x, from.y, from.x + from.width, from.y + from.height]
    if (grip === 'body') {
      left = clamp(left + dx, 0, die.width - from.width)
      bottom = clamp(bottom + dy, 0, die.height - from.height)
      right = left + from.width
      top = bottom + from.height
    }
    if (grip === 'left') left = clamp(left + dx, 0, right - 2)
    if (grip === 'right') right = clamp(right + dx, left + 2, die.width)
    if (grip === 'bottom') bottom = clamp(bottom + dy, 0, top - 1)
    if (grip === 'top') top = clamp(top + dy, bottom + 1, die.height)
    refusal.value = undefined
    move.value = { partition, to: { x: left, y: bottom, width: right - left, height: top - bottom } }
  }

  const cancel = (): void => void (move.value = move.value?.committed ? move.value : undefined)

  const written = (name: string): unknown =>
    parseDocument(project.document!.text.value).toJS()?.floorplan?.partitions?.[name]

  function edit(path: string[], value: unknown): void {
    project.document!.replace(withYamlValue(project.document!.text.value, path, value))
  }

  function commit(): void {
    if (!move.value || move.value.committed) return
    const { partition, to } = move.value
    const { floorplan, slotted } = project.plan!
    const isUnmoved = Object.entries(to).every(
      ([key, value]) => partition.region[0]![key as keyof Rectangle] === value,
    )
    if (firstError.value) refusal.value = `Not moved: there ${partition.name} ${firstError.value.message}.`
    if (firstError.value || isUnmoved) return cancel()

    const sites = sliceRange(project.die!, to)
    const entry = written(partition.name)
    // Pinning a module that also lives elsewhere, or may move there at run time, would evict it from there.
    const elsewhere = floorplan.partitions.flatMap((each) => (each === partition ? [] : residentsIn(each)))
    const modules = residentsIn(partition).filter((module) => !slotted && !elsewhere.includes(module))
    if (entry === undefined) edit(entryOf(partition.name), { sites, modules })
    else edit([...entryOf(partition.name), ...(typeof entry === 'string' ? [] : ['sites'])], sites)
    move.value = { partition, to, committed: true }
  }

  function release({ name }: Partition): void {
    if (written(name) === undefined)
      refusal.value = `${name} comes from an XDC file. Remove it there, or remove floorplan.import.`
    else edit(entryOf(name), undefined)
  }

  function onKey(partition: Partition, event: KeyboardEvent): void {
    const step = arrowOf(event)
    if (step) {
      const from = move.value?.partition === partition ? move.value.to : partition.region[0]!
      shift(partition, from, !event.shiftKey ? 'body' : step[0] ? 'right' : 'top', 2 * step[0], step[1])
    } else if (event.key === 'Escape') cancel()
    else return
    event.preventDefault()
  }

  /** Starts a move from the keyboard, or ends it. */
  function toggle(partition: Partition): void {
    if (move.value?.partition === partition) commit()
    else shift(partition, partition.region[0]!, 'body', 0, 0)
  }

  return { move, refusal, findings, firstError, canMove, shift, commit, cancel, release, onKey, toggle }
}

export type PartitionEditing = ReturnType<typeof usePartitionEditing>
