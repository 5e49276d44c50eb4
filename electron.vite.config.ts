import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import { sourceDigest } from './build/source-digest.js'

// Bundled packages load faster than ones that Node must resolve, which every cold command pays for. These stay
// outside because they find native code or WebAssembly beside themselves.
const UNBUNDLED = ['electron', '@yowasp/yosys', 'serialport', 'usb', 'bufferutil', 'utf-8-validate']

const LICENCES = { fileName: 'third-party-licences.md' }

/** `REFAB_ONLY=main` builds the command line and the workers without the slow renderer. */
const mainOnly = process.env.REFAB_ONLY === 'main'

export default defineConfig({
  main: {
    define: { SOURCE_DIGEST: JSON.stringify(sourceDigest()) },
    build: {
      target: 'node20.19',
      externalizeDeps: false,
      license: LICENCES,
      rolldownOptions: {
        external: UNBUNDLED,
        input: {
          cli: 'src/main/cli/index.ts',
          desktop: 'src/main/desktop/index.ts',
          worker: 'src/main/host/worker.ts',
          'template-worker': 'src/main/flow/native/template-worker.ts',
        },
        output: { format: 'es' },
      },
    },
  },
  ...(!mainOnly && {
    // A sandboxed preload script cannot be an ES module.
    preload: { build: { rolldownOptions: { output: { format: 'cjs' } } } },
    renderer: {
      plugins: [vue()],
      build: {
        license: LICENCES,
        minify: true,
        reportCompressedSize: false,
        chunkSizeWarningLimit: Infinity,
      },
    },
  }),
})
