<script setup lang="ts">
import { computed, reactive, ref, useTemplateRef } from 'vue'
import type { Entry } from '#shared/api/files.ts'
import CodIcon from '../components/CodIcon.vue'
import IconButton from '../components/IconButton.vue'
import { useProjectFiles } from '../state/project-files.ts'
import { useTabs } from '../state/tabs.ts'
import { viewFor } from '../views/registry.ts'
import ResizeSash from './ResizeSash.vue'
import { deleteFile, newFile, renameFile } from './file-actions.ts'

const [files, tabs] = [useProjectFiles(), useTabs()]
const tree = useTemplateRef('tree')
const expanded = reactive(new Set<string>())
const focused = ref(0)
const width = ref(190)

const rows = computed(() =>
  (files.listing?.entries ?? [])
    .map((entry) => ({ ...entry, steps: entry.path.split('/') }))
    .filter(({ steps }) =>
      steps.slice(1).every((_, depth) => expanded.has(steps.slice(0, depth + 1).join('/'))),
    ),
)

function activate({ path, kind }: Entry): void {
  if (kind === 'file') tabs.openFile(path)
  else if (!expanded.delete(path)) expanded.add(path)
}

function step(by: number): void {
  const row = tree.value!.children[focused.value + by]
  if (row instanceof HTMLElement) row.focus()
}

function collapseOrAscend({ path }: Entry): void {
  if (expanded.delete(path)) return
  step(rows.value.findIndex((row) => row.path === path.replace(/\/[^/]*$/, '')) - focused.value)
}

const iconOf = ({ path, kind }: Entry): string =>
  kind === 'file' ? viewFor(path).icon : expanded.has(path) ? 'chevron-down' : 'chevron-right'
</script>

<template>
  <aside aria-label="Project" :style="{ width: `${width}px` }">
    <div class="head">
      <h2 class="heading ellipsis spacer" :title="files.listing?.root">
        {{ files.listing?.name ?? 'Project' }}
      </h2>
      <IconButton icon="new-file" label="New file" @click="newFile" />
    </div>
    <ul
      ref="tree"
      role="tree"
      aria-label="Project files"
      @keydown.down.prevent="step(1)"
      @keydown.up.prevent="step(-1)"
      @keydown.home.prevent="step(-focused)"
      @keydown.end.prevent="step(rows.length - 1 - focused)"
    >
      <li
        v-for="(row, index) in rows"
        :key="row.path"
        role="treeitem"
        :aria-level="row.steps.length"
        :aria-expanded="row.kind === 'folder' ? expanded.has(row.path) : undefined"
        :aria-selected="row.path === tabs.active?.path"
        :tabindex="index === Math.min(focused, rows.length - 1) ? 0 : -1"
        :style="{ paddingLeft: `${12 * row.steps.length}px` }"
        :title="row.path"
        @focus="focused = index"
        @click="activate(row)"
        @keydown.space.prevent="activate(row)"
        @keydown.enter.exact.prevent="row.kind === 'file' ? tabs.editFile(row.path) : activate(row)"
        @keydown.right="row.kind === 'folder' && expanded.add(row.path)"
        @keydown.f2="row.kind === 'file' && renameFile(row.path)"
        @keydown.delete="row.kind === 'file' && deleteFile(row.path)"
        @keydown.left="collapseOrAscend(row)"
      >
        <CodIcon :name="iconOf(row)" class="muted" />
        <span class="ellipsis">{{ row.steps.at(-1) }}</span>
      </li>
    </ul>
    <p v-if="files.listing?.truncated" class="heading">More files are not listed</p>
    <ResizeSash v-model="width" label="Width of the project tree" edge="right" :least="120" :most="520" />
  </aside>
</template>

<style scoped>
aside {
  position: relative;
  display: flex;
  flex: none;
  flex-direction: column;
  border-right: 1px solid var(--border);
  background: var(--panel);
}

.head {
  display: flex;
  align-items: center;
  padding-right: 4px;
}

.heading {
  margin: 9px 4px 9px 12px;
}

ul {
  margin: 0;
  padding: 0;
  overflow: auto;
}

li {
  display: flex;
  align-items: center;
  gap: 5px;
  height: 24px;
  cursor: pointer;
}

li:hover {
  background: var(--raised);
}

li[aria-selected='true'] {
  background: var(--selection);
}
</style>
