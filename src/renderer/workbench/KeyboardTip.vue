<!-- Shows the keyboard what a hover shows: an icon's name when it takes the focus, and any tooltip on request. -->
<script setup lang="ts">
import { clamp, useEventListener } from '@vueuse/core'
import { nextTick, shallowRef, useTemplateRef } from 'vue'
import { TAB_CONTENT } from './focus.ts'

const SCOPES = `dialog, ${TAB_CONTENT}, .workbench > *`
const GAP = 6

const tip = useTemplateRef('tip')
const shown = shallowRef<{ element: Element; text: string }>()

const textOf = (element: Element): string =>
  element.getAttribute('title') ?? element.querySelector(':scope > title')?.textContent ?? ''
const isIcon = (element: Element): boolean => element.matches('button[title]') && !element.textContent.trim()

function hide(): void {
  shown.value?.element.removeAttribute('data-tipped')
  shown.value = undefined
  tip.value!.hidePopover()
}

async function show(element: Element, isAsked: boolean): Promise<void> {
  hide()
  shown.value = { element, text: textOf(element) }
  element.toggleAttribute('data-tipped', isAsked)
  element.scrollIntoView({ block: 'nearest', inline: 'nearest' })
  await nextTick()
  if (shown.value?.element !== element) return
  const { style } = tip.value!
  style.inset = '0 auto auto 0'
  tip.value!.showPopover()
  const [anchor, { width, height }] = [element.getBoundingClientRect(), tip.value!.getBoundingClientRect()]
  const fitsBelow = anchor.bottom + height + 2 * GAP < innerHeight
  style.top = `${fitsBelow ? anchor.bottom + GAP : anchor.top - height - GAP}px`
  style.left = `${clamp(anchor.left + (anchor.width - width) / 2, GAP, innerWidth - width - GAP)}px`
}

/** Goes through the tooltips of the view that has the focus, from the focus on. */
function step(by: 1 | -1): void {
  const focused = document.activeElement!
  const all = [
    ...(focused.closest(SCOPES) ?? document.body).querySelectorAll('[title]:not(iframe), :has(> title)'),
  ].filter((each) => textOf(each) && each.checkVisibility() && !isIcon(each))
  const current = all.indexOf(shown.value?.element as Element)
  const nearest = all.findIndex(
    (each) =>
      each.contains(focused) || focused.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING,
  )
  const next = all.at(current < 0 ? Math.max(nearest, 0) : (current + by) % all.length)
  if (next) void show(next, true)
}

useEventListener('focusin', ({ target }) => {
  if (isIcon(target as Element) && (target as Element).matches(':focus-visible'))
    void show(target as Element, false)
})
useEventListener(['focusout', 'pointerdown', 'wheel', 'resize'], hide, { passive: true })
// A key that steps on never gets here, since the workbench takes it first.
useEventListener(document, 'keydown', ({ key }) => ['Alt', 'Shift'].includes(key) || hide(), {
  capture: true,
})
defineExpose({ step })
</script>

<template>
  <div ref="tip" popover="manual" role="tooltip" aria-live="polite">{{ shown?.text }}</div>
</template>

<style scoped>
div {
  max-width: 420px;
  margin: 0;
  padding: 3px 8px;
  border: 1px solid var(--border);
  border-radius: 5px;
  background: var(--raised);
  color: inherit;
  box-shadow: 0 4px 12px #0003;
  font-size: 12px;
  white-space: pre-line;
  overflow-wrap: anywhere;
  pointer-events: none;
}

:global([data-tipped]) {
  outline: 1.5px dashed var(--accent);
  outline-offset: -1px;
}
</style>
