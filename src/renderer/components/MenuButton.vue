<script setup lang="ts">
import { useId, useTemplateRef } from 'vue'

interface Entry {
  title: string
  keys?: string
  run(): unknown
}

defineProps<{ title: string; commands: Entry[] }>()
const id = useId()
const [opener, menu] = [useTemplateRef('opener'), useTemplateRef('menu')]

function place(): void {
  const { left, bottom } = opener.value!.getBoundingClientRect()
  menu.value!.style.inset = `${bottom + 2}px auto auto ${left}px`
}

function step(by: number): void {
  const items = [...menu.value!.querySelectorAll('button')]
  items.at((items.findIndex((item) => item === document.activeElement) + by) % items.length)?.focus()
}

function choose(command: Entry): void {
  menu.value!.hidePopover()
  command.run()
}
</script>

<template>
  <button ref="opener" type="button" class="quiet" aria-haspopup="menu" :popovertarget="id">
    {{ title }}
  </button>
  <div
    :id="id"
    ref="menu"
    popover
    role="menu"
    :aria-label="title"
    @beforetoggle="place"
    @keydown.tab="menu?.hidePopover()"
    @keydown.down.prevent="step(1)"
    @keydown.up.prevent="step(-1)"
  >
    <button
      v-for="(command, index) in commands"
      :key="command.title"
      type="button"
      class="quiet"
      role="menuitem"
      :autofocus="index === 0"
      @click="choose(command)"
    >
      {{ command.title }} <span class="muted">{{ command.keys }}</span>
    </button>
  </div>
</template>

<style scoped>
[popover] {
  min-width: 250px;
  margin: 0;
  padding: 4px;
  border: 1px solid var(--border);
  border-radius: 7px;
  background: var(--panel);
  color: inherit;
  box-shadow: 0 8px 24px #0004;
}

[popover] button {
  display: flex;
  justify-content: space-between;
  gap: 24px;
  width: 100%;
  padding: 0 10px;
}
</style>
