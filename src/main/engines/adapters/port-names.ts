// What a port's name says about it.
import type { SignalKind } from './roles.ts'

/** These tell a port's direction, which is known already. */
const DIRECTION_WORD = /^(i|o|io|in|out|input|output|m2s|s2m|mosi|miso|ms|sm)$/
/** Chisel and SpinalHDL put these between an interface and its fields. */
const BUNDLE_WORD = /^(payload|bits)$/
const MAX_WORDS_IN_SIGNAL = 3

/** `s00_axi_AWValid` gives s, 00, axi and awvalid. */
function allWordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/([a-z])(\d+)(?![a-z\d])/g, '$1_$2')
    .split(/[^a-z\d]+/)
    .filter(Boolean)
}

function wordsOf(name: string): string[] {
  const words = allWordsOf(name).filter((word) => !DIRECTION_WORD.test(word))
  return words.filter((word, index) => index === words.length - 1 || !BUNDLE_WORD.test(word))
}

export interface Reading {
  kind: SignalKind
  /** The rest of the name, which the ports of one interface share. */
  stem: string
  spelling: string
}

/** The signal that is named last. Of those that end at the same word, the longest. */
export function readName(name: string, kinds: SignalKind[]): Reading | undefined {
  const words = wordsOf(name)
  for (let end = words.length; end > 0; end--) {
    for (let start = Math.max(end - MAX_WORDS_IN_SIGNAL, 0); start < end; start++) {
      // In `s_axi_a_wvalid`, the `a` names one of two interfaces.
      if (words[start] === 'a') continue
      const spelling = words.slice(start, end).join('')
      const kind = kinds.find(({ spellings }) => spellings.includes(spelling))
      if (kind) return { kind, spelling, stem: [...words.slice(0, start), ...words.slice(end)].join('_') }
    }
  }
  return undefined
}

/** The word that names a clock, in `clk`, `wb_clk_i`, `S_AXI_ACLK`, `pixelclk` or `clka`. */
const CLOCK_WORD = /^([a-z]*clk|(a|sys)?clock)([abi]|in)?$/
const CLOCK_CONTROL_WORD = /^(en|ena|enable|e|sel|select|div|gate|pol|polarity|phase|inv|stop|locked)$/

export function isClockName(name: string): boolean {
  const words = wordsOf(name)
  return words.some((word) => CLOCK_WORD.test(word)) && !words.some((word) => CLOCK_CONTROL_WORD.test(word))
}

/** A name that can mean nothing but the module's own clock. */
export const isMainClockName = (name: string): boolean =>
  /^(wb|sys)?a?(clk|clock)$/.test(wordsOf(name).join(''))

/** AXI's clock enable, without which the interface stands still. */
export const isAxiClockEnable = (name: string): boolean => wordsOf(name).join('').endsWith('aclken')

/** The groups are the letters, before and after, that say that it is active low. */
const RESET_WORD = /^(?!.*(?:fi|bu|wo)rst|preset$)(?:a?(n)a?|[a-z]*?)(?:rst|reset)([nb]?)(?:[ai]|in)?$/
const ACTIVE_LOW_WORD = /^(n|ni|no|b|l|neg|low|bar)$/

export interface ResetName {
  isActiveLow: boolean
  /** Other words follow, as in `reset_counter`, so it may be a command and not the module's reset. */
  isQualified: boolean
}

export function readResetName(name: string): ResetName | undefined {
  const words = wordsOf(name)
  const at = words.findIndex((word) => RESET_WORD.test(word))
  if (at < 0) return undefined
  const [, before, after] = RESET_WORD.exec(words[at]!)!
  const following = words.slice(at + 1)
  return {
    isActiveLow:
      !!before || !!after || words[at - 1] === 'n' || following.some((word) => ACTIVE_LOW_WORD.test(word)),
    isQualified: following.some((word) => !ACTIVE_LOW_WORD.test(word) && !/^(\d+|a|a?sync|sys)$/.test(word)),
  }
}

export function readInterruptName(name: string, isSingleBit: boolean): { isActiveLow: boolean } | undefined {
  const words = wordsOf(name)
  const hasLowWord = ACTIVE_LOW_WORD.test(words.at(-1) ?? '')
  const last = words.filter((word) => !/^(\d+|req)$/.test(word)).at(hasLowWord ? -2 : -1) ?? ''
  if (/^(nirq|irqn|intn)$/.test(last)) return { isActiveLow: true }
  // A vector named `int` is more likely a number.
  const spelling = isSingleBit ? /^(irq|int|inta|intr|interrupt|irpt)$/ : /^(irq|interrupt)s?$/
  return spelling.test(last) ? { isActiveLow: hasLowWord } : undefined
}

export const isWishboneStem = (stem: string): boolean => /(^|_)(s?wb[sm]?|wishbone)(_|$)/.test(stem)
export const isAxiStreamStem = (stem: string): boolean => /(^|_)[sm]?axis(_|$)/.test(stem)

/** `s_axis_tvalid` gives `s_axis`. It is empty if the port has no other word. */
export const streamName = (validPort: string): string =>
  validPort
    .replace(/_?t?_?(valid|vld)(?!.*(valid|vld))/i, (found) => (/^t_/i.test(found) ? found[0]! : ''))
    .replace(/^[io]_(?=.*axis)|^_+|(?<=.)_[io]$/gi, '')
