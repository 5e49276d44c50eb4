<script setup lang="ts">
import { useAsyncState } from '@vueuse/core'
import { startApi } from '#shared/api/start.ts'
import CodIcon from '../../components/CodIcon.vue'
import { connect } from '../../host/connection.ts'
import logo from '../../logo.svg'
import { STARTER, useProjects } from '../../state/projects.ts'
import { useTabs } from '../../state/tabs.ts'
import { viewWithId } from '../registry.ts'

const [projects, tabs] = [useProjects(), useTabs()]
const { state: examples } = useAsyncState(connect(startApi).examples({}), [])
</script>

<template>
  <div class="welcome">
    <div class="page">
      <div class="title">
        <img :src="logo" alt="" />
        <div>
          <h2>Refab</h2>
          <p class="muted">From modules to a floorplan, a bus, bitstreams and a running board.</p>
        </div>
      </div>

      <h3 class="heading">Your own design</h3>
      <div class="actions">
        <button type="button" @click="projects.create(STARTER)">
          <CodIcon name="new-folder" /> New project
        </button>
        <button type="button" @click="tabs.open(viewWithId('import'))">
          <CodIcon name="desktop-download" /> Import Vivado output
        </button>
        <button v-if="projects.info?.desktop" type="button" @click="projects.open()">
          <CodIcon name="folder-opened" /> Open a folder
        </button>
      </div>

      <template v-if="projects.others.length > 0">
        <h3 class="heading">{{ projects.info?.desktop ? 'Recent projects' : 'Other projects here' }}</h3>
        <div class="actions">
          <button
            v-for="path in projects.others"
            :key="path"
            type="button"
            :title="path"
            @click="projects.open(path)"
          >
            <CodIcon name="folder" /> {{ path === '..' ? 'The served folder' : path.split(/[\\/]/).at(-1) }}
          </button>
        </div>
      </template>

      <h3 class="heading">Start from an example</h3>
      <div class="examples">
        <button
          v-for="{ name, summary } in examples.filter(({ name }) => name !== STARTER)"
          :key="name"
          type="button"
          @click="projects.create(name)"
        >
          <strong>{{ name }}</strong>
          <span class="muted">{{ summary }}</span>
        </button>
      </div>
    </div>
  </div>
</template>

<style scoped>
.welcome {
  height: 100%;
  overflow: auto;
}

.page {
  max-width: 920px;
  margin: auto;
  padding: 28px 32px;
}

.title {
  display: flex;
  align-items: center;
  gap: 16px;
}

img {
  width: 52px;
}

h2,
p {
  margin: 0;
}

h2 {
  font-size: 24px;
}

.heading {
  margin: 26px 0 10px;
}

.actions {
  display: flex;
  flex-wrap: wrap;
  gap: 8px;
}

.actions button {
  height: 30px;
}

.examples {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(250px, 1fr));
  gap: 10px;
}

.examples button {
  flex-direction: column;
  align-items: start;
  gap: 2px;
  height: auto;
  padding: 11px 13px;
  border-radius: 8px;
  background: var(--panel);
  text-align: left;
  white-space: normal;
}
</style>
