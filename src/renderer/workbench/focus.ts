// Moves the keyboard between the parts of the workbench. Tab cannot do that alone, since an editor takes it as text.
export const TAB_CONTENT = '.dv-content-container'

const PARTS = `aside[aria-label="Project"], ${TAB_CONTENT}, section[aria-label="Problems and output"]`
const TEXT = '.code-editor:not(.view *) textarea.inputarea'
const PREFERRED = `${TEXT}, [role="treeitem"][tabindex="0"], [role="log"], [aria-label="Problems"] button`
const TAB_STOPS =
  ':is(button, input, select, iframe, [tabindex]):not([tabindex="-1"], [type="radio"]:not(:checked), [role="separator"])'

export const isUsable = (element: Element): boolean =>
  element.checkVisibility() && !element.matches(':disabled')

/** `root` counts too. */
export const tabStopsIn = (root: Element): HTMLElement[] =>
  [root, ...root.querySelectorAll('*')].filter(
    (each) => each.matches(TAB_STOPS) && isUsable(each),
  ) as HTMLElement[]

/** A view takes the focus as a whole, since its controls may not be there yet. Tab then goes to the first. */
export function entryOf(part: HTMLElement): HTMLElement | undefined {
  return (
    part.querySelector<HTMLElement>(PREFERRED) ?? (part.matches(TAB_CONTENT) ? part : tabStopsIn(part)[0])
  )
}

export function focusNextPart(by: 1 | -1): void {
  const parts = [...document.querySelectorAll<HTMLElement>(PARTS)].filter((part) => part.offsetWidth > 0)
  const current = parts.findIndex((part) =>
    (part.closest('.dv-groupview') ?? part).contains(document.activeElement),
  )
  const next = parts.at(current < 0 ? Math.min(by, 0) : (current + by) % parts.length)
  if (next) entryOf(next)?.focus()
}
