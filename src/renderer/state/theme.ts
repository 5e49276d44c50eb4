import { usePreferredDark, useStorage } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, watchEffect } from 'vue'

const STORAGE_KEY = 'refab.theme'
const SERIES = [
  '#5b9dff',
  '#3ecf9a',
  '#f5b83d',
  '#f2789f',
  '#a98bff',
  '#45c7e0',
  '#f58f56',
  '#a3cc4a',
  '#d98be8',
  '#9aa9c4',
]

/** Readable on every series colour. */
export const ON_SERIES = '#0b1524'

/** The colour of the nth module, process or algorithm. The same in both themes. */
export const seriesColour = (index: number): string => SERIES[Math.max(index, 0) % SERIES.length]!

export const useTheme = defineStore('theme', () => {
  const [chosen, prefersDark] = [useStorage(STORAGE_KEY, ''), usePreferredDark()]
  const dark = computed(() => (chosen.value ? chosen.value === 'dark' : prefersDark.value))
  const values = new Map<string, string>()
  watchEffect(() => (document.documentElement.dataset.theme = dark.value ? 'dark' : 'light'), {
    flush: 'sync',
  })

  /** A variable of theme.css, for a canvas. Reactive. */
  function token(name: string): string {
    const key = `${dark.value}${name}`
    if (!values.has(key))
      values.set(key, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`))
    return values.get(key)!
  }

  function toggle(): void {
    chosen.value = dark.value ? 'light' : 'dark'
  }
  return { dark, token, toggle }
})
