// What the next word of a command can be, for the Tab key.
import { USAGE } from '#runtime/console/commands.ts'
import type { NamedInstances } from '#runtime/console/named-instances.ts'

export interface Vocabulary {
  named: NamedInstances | undefined
  pins: string[]
}

function wordsAfter([command, ...operands]: string[], { named, pins }: Vocabulary): string[] {
  if (command === undefined) return [...Object.keys(USAGE), 'help', 'exit']
  const instances = named?.list() ?? []
  const running = instances.filter(({ slot }) => slot !== undefined)
  const names = (list: typeof instances): string[] => list.map(({ name }) => name)
  const byPlace: Record<string, string[][]> = {
    start: [[...(named?.modules.keys() ?? [])], ['as', 'at'], [], operands[1] === 'as' ? ['at'] : []],
    stop: [names(instances)],
    suspend: [names(running)],
    resume: [names(instances.filter((each) => !running.includes(each))), ['at']],
    clock: [['start', 'stop']],
    set: [pins, ['0', '1', 'x', 'z']],
  }
  if (command === 'get') return pins
  if (command !== 'read' && command !== 'write') return byPlace[command]?.[operands.length] ?? []
  if (operands.length > 0) return []
  return running.flatMap(({ name, module }) => {
    const registers = [...named!.modules.get(module)!.registers.keys()]
    return registers.length > 0 ? registers.map((register) => `${name}+${register}`) : `${name}+`
  })
}

/** Gives the words that can finish the line's last, and that last word, as Node's readline wants them. */
export function complete(line: string, vocabulary: Vocabulary): [matches: string[], word: string] {
  const words = line.trimStart().split(/\s+/)
  const word = words.pop()!
  const matches = wordsAfter(words, vocabulary).filter((each) => each.startsWith(word))
  return [matches.length === 1 && !matches[0]!.endsWith('+') ? [`${matches[0]} `] : matches, word]
}
