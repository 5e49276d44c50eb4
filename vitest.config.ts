import { defineConfig } from 'vitest/config'
import { sourceDigest } from './build/source-digest.js'

export default defineConfig({
  // As in the build, so that tests of the source and of the built command line share their syntheses and routes.
  define: { SOURCE_DIGEST: JSON.stringify(sourceDigest()) },
  test: {
    include: ['tests/**/*.test.ts'],
    exclude: ['tests/packages/**'],
    globalSetup: ['tests/support/setup.ts'],
    reporters: ['default', './tests/support/skip-reporter.ts'],
    maxWorkers: 2,
    // These only end a hang. No test measures time.
    testTimeout: 240_000,
    hookTimeout: 240_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000 } },
  },
})
