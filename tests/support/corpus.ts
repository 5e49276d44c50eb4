// The corpus of real Vivado files, with what its manifest says of each.
import { readFileSync } from 'node:fs'
import { MANIFEST, noCorpus } from '../../bench/corpus.ts'

export { corpusBytes, corpusPath, noCorpus } from '../../bench/corpus.ts'

export const manifest = noCorpus ? [] : JSON.parse(readFileSync(MANIFEST, 'utf8')).files
export const corpusEntry = (name) => manifest.find(({ file }) => file === `${name}.gz`)
