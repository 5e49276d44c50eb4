// The console's language: one command to a line.
import { didYouMean, listOf } from '#engines/base/text'
import { InputError } from '#shared/problems.ts'
import type { PinLevel } from '#shared/run/console.ts'

/** With an instance, `offset` is a byte offset in it or the name of one of its registers. */
export interface Address {
  instance?: string
  offset: number | string
}

export type ConsoleCommand =
  | { name: 'load'; files: string[]; force: boolean }
  | { name: 'start'; module: string; instance?: string; slot?: number }
  | { name: 'stop' | 'suspend'; instance: string }
  | { name: 'resume'; instance: string; slot?: number }
  | { name: 'list' | 'rebuild' }
  | { name: 'read'; address: Address }
  | { name: 'write'; address: Address; value: number }
  | { name: 'step'; cycles: number }
  | { name: 'clock'; running: boolean }
  | { name: 'set'; pin: string; level: PinLevel }
  | { name: 'get'; pins: string[] }

export const USAGE = {
  load: 'load [--force] FILE...',
  start: 'start MODULE [as NAME] [at SLOT]',
  stop: 'stop NAME',
  suspend: 'suspend NAME',
  resume: 'resume NAME [at SLOT]',
  list: 'list',
  rebuild: 'rebuild',
  write: 'write [NAME+]ADDRESS VALUE',
  read: 'read [NAME+]ADDRESS',
  step: 'step CYCLES',
  clock: 'clock start|stop',
  set: 'set PIN LEVEL',
  get: 'get PIN...',
}

const MAX_WORD = 0xffffffff

/** A word ends at a space, unless it is in quotes. A backslash is an ordinary character, as it is in Windows's paths. */
function splitWords(line: string): string[] {
  const words: string[] = []
  for (const [, double, single, bare] of line.matchAll(/"([^"]*)"|'([^']*)'|#.*|([^\s#]+)/g)) {
    const word = double ?? single ?? bare
    if (bare && /^["']/.test(bare)) throw new InputError(`the quote before ${bare.slice(1)} is not closed.`)
    if (word !== undefined) words.push(word)
  }
  return words
}

function parseNumber(text: string, what: string, max: number): number {
  if (!/^(\d+(_\d+)*|0x[\da-f]+(_[\da-f]+)*)$/i.test(text))
    throw new InputError(`${text} is not ${what}. Write a whole number, in decimal or as 0x and hexadecimal.`)
  const value = Number(text.replaceAll('_', ''))
  if (value > max)
    throw new InputError(`${text} is too large for ${what}, which goes up to 0x${max.toString(16)}.`)
  return value
}

function parseOffset(text: string): number {
  const address = parseNumber(text, 'an address', MAX_WORD)
  if (address % 4 !== 0) throw new InputError(`${text} is not the address of a word. Give a multiple of 4.`)
  return address
}

/** A name alone stands for the instance's first word. */
function parseAddress(text: string): Address {
  const plus = text.lastIndexOf('+')
  if (plus < 0) return /^[-.\d]/.test(text) ? { offset: parseOffset(text) } : { instance: text, offset: 0 }
  const [instance, offset] = [text.slice(0, plus), text.slice(plus + 1)]
  if (!instance || !offset)
    throw new InputError(`${text} is not an address. Write NAME+OFFSET, with no spaces.`)
  return { instance, offset: /^[-.\d]/.test(offset) ? parseOffset(offset) : offset }
}

/** The words after `keywords`, such as NAME in `as NAME`. Undefined if there is anything else. */
function parseClauses(words: string[], keywords: string[]): Map<string, string> | undefined {
  const clauses = new Map<string, string>()
  for (let at = 0; at < words.length; at += 2) {
    const [keyword, value] = [words[at]!.toLowerCase(), words[at + 1]]
    if (!keywords.includes(keyword) || clauses.has(keyword) || !value) return undefined
    clauses.set(keyword, value)
  }
  return clauses
}

function parseLevel(text: string): PinLevel {
  const levels: Record<string, PinLevel> = { 0: 0, 1: 1, '0x0': 0, '0x1': 1, x: 'x', z: 'z' }
  if (Object.hasOwn(levels, text.toLowerCase())) return levels[text.toLowerCase()]!
  throw new InputError(`${text} is not a level. Write 0 or 1, x for an unknown one, or z to let the pin go.`)
}

/** Undefined for a line that is empty or only a comment. */
export function parseCommand(line: string): ConsoleCommand | undefined {
  const [word, ...operands] = splitWords(line)
  if (word === undefined) return undefined
  if (!Object.hasOwn(USAGE, word.toLowerCase())) {
    const names = Object.keys(USAGE)
    throw new InputError(
      `${word} is not a command.${didYouMean(word, names) || ` They are ${listOf(names)}.`}`,
    )
  }
  const name = word.toLowerCase() as keyof typeof USAGE
  function expectOperands(isRight: boolean): void {
    if (!isRight) throw new InputError(`${name} is written: ${USAGE[name]}`)
  }
  switch (name) {
    case 'load': {
      const files = operands.filter((operand) => operand !== '--force')
      expectOperands(files.length > 0)
      return { name, files, force: files.length < operands.length }
    }
    case 'start':
    case 'resume': {
      const [subject, ...rest] = operands
      const clauses = parseClauses(rest, name === 'start' ? ['as', 'at'] : ['at'])
      expectOperands(subject !== undefined && !!clauses)
      const slot = clauses!.has('at') ? parseNumber(clauses!.get('at')!, 'a slot', MAX_WORD) : undefined
      return name === 'start'
        ? { name, module: subject!, instance: clauses!.get('as'), slot }
        : { name, instance: subject!, slot }
    }
    case 'stop':
    case 'suspend':
      expectOperands(operands.length === 1)
      return { name, instance: operands[0]! }
    case 'list':
    case 'rebuild':
      expectOperands(operands.length === 0)
      return { name }
    case 'clock':
      expectOperands(/^(start|stop)$/i.test(operands.join(' ')))
      return { name, running: operands[0]!.toLowerCase() === 'start' }
    case 'get':
      expectOperands(operands.length > 0)
      return { name, pins: operands }
    case 'read':
      expectOperands(operands.length === 1)
      return { name, address: parseAddress(operands[0]!) }
    case 'write':
      expectOperands(operands.length === 2)
      return {
        name,
        address: parseAddress(operands[0]!),
        value: parseNumber(operands[1]!, 'a word', MAX_WORD),
      }
    case 'step':
      expectOperands(operands.length === 1)
      return { name, cycles: parseNumber(operands[0]!, 'a number of cycles', MAX_WORD) }
    case 'set':
      expectOperands(operands.length === 2)
      return { name, pin: operands[0]!, level: parseLevel(operands[1]!) }
  }
}
