// Each folder beside this file is one view, and describes itself in its `view.ts`.
import type { Component } from 'vue'

export interface View {
  id: string
  title: string
  /** A codicon's name. */
  icon: string
  /** Its place in the activity bar. Without one, it only opens files. */
  order?: number
  /** The files that it opens in place of the text editor. */
  opens?: RegExp
  component: Component
}

const VIEWS = Object.values(import.meta.glob<View>('./*/view.ts', { eager: true, import: 'view' }))

export const viewWithId = (id: string): View => VIEWS.find((view) => view.id === id)!

export const EDITOR = viewWithId('editor')
export const MAIN_VIEWS = VIEWS.filter(({ order }) => order !== undefined).sort((a, b) => a.order! - b.order!)

export const viewFor = (path: string): View => VIEWS.find(({ opens }) => opens?.test(path)) ?? EDITOR
