import { onScopeDispose, watch } from 'vue'
import { connected, onFilesChanged } from '../host/connection.ts'

/** For as long as the view lasts. A change during a lost connection is never told, so its end counts as one. */
export function watchFiles(files: () => (string | undefined)[], onChange: () => unknown): void {
  onScopeDispose(onFilesChanged((paths) => paths.some((path) => files().includes(path)) && onChange()))
  watch(connected, (now) => now && onChange())
}
