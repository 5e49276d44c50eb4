// The key `streams`, which joins an output stream of one module to an input stream of another.
import { payloadOf, widthIn, type Interfaces, type Link, type Stream } from '#engines/adapters'
import { didYouMean, legalIdentifiers, listOf, plural } from '#engines/base/text'
import { InputError, type Problem } from '#shared/problems.ts'
import type { Project } from '#project/project-file.ts'

function streamOf(
  module: string,
  { streams }: Interfaces,
  name: string,
  direction: Stream['direction'],
): Stream {
  const candidates = streams.filter((stream) => stream.direction === direction)
  const stream = candidates.find((each) => each.name.toLowerCase() === name.toLowerCase())
  if (stream) return stream
  const names = candidates.map((each) => each.name)
  throw new InputError(
    `${module} has no ${direction} stream ${name}. It has ${names.length > 0 ? listOf(names) : 'none'}.`,
  )
}

function sharedRoles(from: string, producer: Stream, to: string, consumer: Stream): string[] {
  const roles = payloadOf(producer).filter((role) => consumer.signals[role])
  const unequal = roles.find((role) => widthIn(producer, role) !== widthIn(consumer, role))
  if (!unequal) return roles
  throw new InputError(
    `${unequal} has ${plural(widthIn(producer, unequal), 'bit')} in ${from}, but ${widthIn(consumer, unequal)} in ${to}. Make them equal with parameters, or put a converter between the two.`,
  )
}

/** `found` lacks the modules with no top, and `faulty` names those whose ports have errors of their own. */
export function linkStreams(
  { spec, atKey }: Project,
  found: Map<string, Interfaces>,
  faulty: Set<string>,
  problems: Problem[],
): Map<Stream, Link> {
  const wanted = Object.entries(spec.modules).flatMap(([module, { streams = {} }]) =>
    Object.entries(streams).map(([output, to]) => ({ module, output, to })),
  )
  const names = legalIdentifiers(wanted.map(({ module, output }) => `${module}_${output}`))
  const links = new Map<Stream, Link>()
  const feeders = new Map<Stream, string>()

  function join({ module, output, to }: (typeof wanted)[number], name: string): void {
    const dot = to.lastIndexOf('.')
    const target = to.slice(0, dot)
    if (!Object.hasOwn(spec.modules, target))
      throw new InputError(`module ${target} is not defined.${didYouMean(target, Object.keys(spec.modules))}`)
    if (faulty.has(module) || faulty.has(target)) return
    if (!found.has(target)) throw new InputError(`${target} has no sources, so its streams are not known.`)
    const from = `${module}.${output}`
    const producer = streamOf(module, found.get(module)!, output, 'output')
    const consumer = streamOf(target, found.get(target)!, to.slice(dot + 1), 'input')
    if (links.has(producer)) throw new InputError(`${from} is named twice. A stream has one consumer.`)
    if (feeders.has(consumer))
      throw new InputError(`${to} is fed by ${feeders.get(consumer)} already. A stream has one producer.`)
    const link = { name, roles: sharedRoles(from, producer, to, consumer) }
    links.set(producer, link).set(consumer, link)
    feeders.set(consumer, from)
  }

  for (const [index, each] of wanted.entries()) {
    try {
      join(each, names[index]!)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      const at = atKey('modules', each.module, 'streams', each.output)
      problems.push(...error.problems.map((problem) => ({ ...problem, ...at })))
    }
  }
  return links
}
