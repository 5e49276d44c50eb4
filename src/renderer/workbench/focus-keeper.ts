// A browser drops the focus on the body when its element is removed, hidden or disabled. This keeps it near.
import { useEventListener, useMutationObserver } from '@vueuse/core'
import { TAB_CONTENT, entryOf, isUsable, tabStopsIn } from './focus.ts'

interface Place {
  parent: Element
  index: number
}

function placesOf(element: Element): Place[] {
  const parent = element.parentElement
  return parent ? [{ parent, index: [...parent.children].indexOf(element) }, ...placesOf(parent)] : []
}

/** What now stands where the lost element stood, or else before it. It stays in its tab if that is still open. */
function heirIn({ parent, index }: Place): HTMLElement | undefined {
  if (!isUsable(parent)) return undefined
  const children = [...parent.children]
  const heir =
    children.slice(index).flatMap(tabStopsIn)[0] ?? children.slice(0, index).flatMap(tabStopsIn).at(-1)
  // From outside a tab, the focus comes in by its entry, and not on whichever control is last.
  const tab = heir?.closest<HTMLElement>(TAB_CONTENT)
  if (tab && !tab.contains(parent)) return entryOf(tab)
  return heir ?? (parent.matches(TAB_CONTENT) ? (parent as HTMLElement) : undefined)
}

export function keepFocus(): void {
  let last: { element: Element; places: Place[] } | undefined
  let isDue = false

  function recover(): void {
    isDue = false
    // A click on a blank leaves the focus nowhere too, but the element that had it is then still usable.
    if (!last || isUsable(last.element)) return
    if (document.activeElement !== document.body && document.activeElement !== last.element) return
    for (const place of last.places) {
      const heir = heirIn(place)
      if (heir) return heir.focus()
    }
  }

  function recoverSoon(): void {
    if (!isDue) requestAnimationFrame(recover)
    isDue = true
  }

  useEventListener('focusin', ({ target }) => {
    last = { element: target as Element, places: placesOf(target as Element) }
  })
  useEventListener('focusout', recoverSoon)
  useEventListener('pointerdown', () => (last = undefined), { capture: true })
  useMutationObserver(document.body, recoverSoon, { childList: true, subtree: true })

  // Buttons are switched off with aria-disabled, which keeps the focus on one that its own press switches off.
  useEventListener(
    'click',
    (event) => {
      if (!(event.target as Element).closest('button[aria-disabled="true"]')) return
      event.preventDefault()
      event.stopPropagation()
    },
    { capture: true },
  )
}
