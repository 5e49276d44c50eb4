<script setup lang="ts">
import CodIcon from '../components/CodIcon.vue'
import MenuButton from '../components/MenuButton.vue'
import logo from '../logo.svg'
import { useProject } from '../state/project.ts'
import type { Command } from './commands.ts'

const { commands } = defineProps<{ commands: Command[] }>()
defineEmits<{ palette: [] }>()
const project = useProject()
const menus = new Set(commands.map(({ menu }) => menu))
</script>

<template>
  <header>
    <h1><img :src="logo" alt="Refab" /></h1>
    <MenuButton
      v-for="menu in menus"
      :key="menu"
      :title="menu"
      :commands="commands.filter((each) => each.menu === menu)"
    />
    <span class="spacer" />
    <button type="button" class="search muted" @click="$emit('palette')">
      <CodIcon name="search" /> Commands and files
    </button>
    <span class="spacer" />
    <button type="button" :aria-disabled="project.busy" @click="project.build">
      <CodIcon name="tools" /> Build
    </button>
    <button type="button" class="primary" :aria-disabled="project.busy" @click="project.run">
      <CodIcon name="play" /> Run
    </button>
  </header>
</template>

<style scoped>
header {
  display: flex;
  flex: none;
  align-items: center;
  gap: 6px;
  height: 40px;
  padding: 0 12px;
  border-bottom: 1px solid var(--border);
  background: var(--panel);
}

h1 {
  display: flex;
  margin: 0 8px 0 0;
}

img {
  width: 22px;
}

.search {
  justify-content: center;
  width: min(360px, 30vw);
}
</style>
