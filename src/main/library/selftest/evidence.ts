// What one check has written and read, and the comparisons that make it fail.
import { hex } from '#engines/base/text'
import type { Word } from '#runtime/bus-driver.ts'
import type { Evidence } from '#shared/board/selftest.ts'
import { InputError } from '#shared/problems.ts'

function inHex(word: number | Word): string {
  const { value, unknownBits = 0 } = typeof word === 'number' ? { value: word } : word
  const unknown = hex(unknownBits)
  return hex(value).replace(/(?<=x.*)./g, (digit, at: number) => (unknown[at] === '0' ? digit : 'x'))
}

export class EvidenceLog {
  readonly entries: Evidence[] = []

  wrote(what: string, words: number[]): void {
    this.entries.push({ what, wrote: words.map(inHex) })
  }

  read(what: string, words: (number | Word)[]): void {
    this.entries.push({ what, read: words.map(inHex) })
  }

  loaded(what: string, status: number): void {
    this.entries.push({ what: `Loaded ${what}`, status: hex(status) })
  }

  /** Throws unless the words are as expected. */
  expect(what: string, words: (number | Word)[], expectedWords: number[]): void {
    const read = words.map(inHex)
    const expected = expectedWords.map(inHex)
    this.entries.push({ what, read, expected })
    const wrong = expected.findIndex((word, index) => word !== read[index])
    if (wrong >= 0) throw new InputError(`${what}: found ${read[wrong]}, but expected ${expected[wrong]}.`)
  }
}
