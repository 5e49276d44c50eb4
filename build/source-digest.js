import { createHash } from 'node:crypto'
import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'

/** Changes with anything that a cached floorplan or bitstream could depend on. */
export function sourceDigest() {
  const hash = createHash('sha256')
  for (const folder of ['src/main', 'src/shared', 'resources/devices']) {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    for (const name of names.filter((each) => /\.(ts|json)$/.test(each)).sort())
      hash.update(readFileSync(join(folder, name)))
  }
  return hash.digest('hex')
}
