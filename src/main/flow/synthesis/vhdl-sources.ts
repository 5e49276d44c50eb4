// VHDL as Verilog, by way of GHDL's synthesis, so that Yosys can go on with it.
import { posix } from 'node:path'
import { isVerilogKeyword, type ParameterValue } from '#engines/netlist/rtl'
import type { Job } from '#shared/job.ts'
import { InputError, type Problem } from '#shared/problems.ts'
import { CODE_VERSION, cached } from '#io/cache.ts'
import type { Folder } from '#io/folder.ts'
import { ghdlErrors, unitFile } from './ghdl-errors.ts'
import { Unrepairable, lacksDefaults, repairVerilog } from './ghdl-repairs.ts'
import { withGhdl, type GhdlOutcome, type RunGhdl } from './ghdl.ts'
import type { Parameters } from './hdl-text.ts'
import type { FoundCore, SourceText } from './module-core.ts'
import { blankedVhdl } from './vhdl-entity.ts'

/** How a tool must read a module's VHDL. */
export interface VhdlDialect {
  needs2008: boolean
  /** The library that the sources call themselves by, if that is not `work`. */
  library?: string
}

/** An entity to be made into Verilog. */
export interface VhdlRoot {
  entity: FoundCore
  parameters: Parameters
}

const STANDARD_LIBRARY = /^(ieee|std|work|unisim|unimacro|xpm)$/
/** It ends a name that is a keyword of Verilog while GHDL has it, since GHDL would write that name unescaped. */
const KEYWORD_MARK = '_refab_keyword'
const DECLARED_NAME = /\b(\w+)(?=(?:\s*,\s*\w+){0,64}\s*:(?!=))|\bentity\s+(\w+)\s+is\b/g
const OF_2008 = /\bprocess\s*\(\s*all\s*\)|\b(?:else|elsif\b[^;]*?)\s+generate\b|\bcontext\s+\w+|\?[=?]/

function libraryOf(sources: SourceText[]): string | undefined {
  const code = sources.map(({ text }) => blankedVhdl(text)).join('\n')
  const declared = new Set([...code.matchAll(/\b(?:entity|package)\s+(\w+)\s+is\b/g)].map(([, name]) => name))
  const named = [...code.matchAll(/\b(?:use|entity)\s+([a-z]\w*)\.(\w+)/g)]
  return named.find(([, library, unit]) => !STANDARD_LIBRARY.test(library!) && declared.has(unit))?.[1]
}

/** Vivado takes the Synopsys packages and bends some rules, and so sources rely on both. */
const optionsFor = ({ needs2008, library }: VhdlDialect): string[] => [
  needs2008 ? '--std=08' : '--std=93c',
  '-fsynopsys',
  '-fexplicit',
  '-frelaxed',
  '-C',
  ...(library ? [`--work=${library}`] : []),
]

function declaredKeywords(code: string): string[] {
  return [...code.matchAll(DECLARED_NAME)].map(([, name, entity]) => name ?? entity!).filter(isVerilogKeyword)
}

function markKeywords(sources: SourceText[]): Record<string, string> {
  const codes = sources.map(({ text }) => blankedVhdl(text))
  const everywhere = codes.flatMap(declaredKeywords)
  const files: Record<string, string> = {}
  for (const [index, code] of codes.entries()) {
    // The package textio has an input and an output of its own.
    const isOfTextio = (word: string): boolean => /^(in|out)put$/.test(word) && /\bstd\.textio\b/.test(code)
    const keywords = new Set([...everywhere.filter((word) => !isOfTextio(word)), ...declaredKeywords(code)])
    // After an apostrophe it is an attribute, such as clk'event.
    const mark = (word: string, at: number): string =>
      keywords.has(word.toLowerCase()) && code[at] !== ' ' && code[at - 1] !== "'"
        ? word + KEYWORD_MARK
        : word
    files[unitFile(index)] = sources[index]!.text.replace(/\w+/g, mark)
  }
  return files
}

/** The files that the sources name in strings, such as a memory's contents, by those names. */
async function dataFiles(
  folder: Folder,
  sources: SourceText[],
  roots: VhdlRoot[],
): Promise<Record<string, string>> {
  const files: Record<string, string> = {}
  const given = roots.flatMap(({ parameters }) => Object.values(parameters)).map((value) => `"${value}"`)
  for (const { path, text } of sources) {
    for (const [, name] of [text, ...given]
      .join('\n')
      .matchAll(/"((?:\.\/)?(?:\w[\w-]*\/)*\w[\w-]*\.\w+)"/g)) {
      for (const candidate of [posix.join(posix.dirname(path), name!), name!])
        if (!Object.hasOwn(files, name!) && (await folder.exists(candidate)))
          files[name!] = await folder.readText(candidate)
    }
  }
  return files
}

/** GHDL reads a value by the generic's type. */
function genericValue(value: ParameterValue, type = ''): string {
  if (type === 'boolean' && (value === 0 || value === 1)) return `${value === 1}`
  if (/^(std_u?logic|bit)$/.test(type) && typeof value !== 'string') return `'${Number(value)}'`
  const [, size, radix, digits] = /^(\d+)'([bh])([\da-f_]+)$/i.exec(`${value}`) ?? []
  if (digits) {
    const number = BigInt((radix!.toLowerCase() === 'b' ? '0b' : '0x') + digits.replaceAll('_', ''))
    return number.toString(2).padStart(Number(size), '0')
  }
  const [, left, right] =
    /^(?:std_u?logic_vector|unsigned|signed) ?\((\d+) (?:down)?to (\d+)\)$/.exec(type) ?? []
  if (!left || typeof value !== 'number' || !Number.isInteger(value)) return `${value}`
  const width = Math.abs(Number(left) - Number(right)) + 1
  return value.toString(2).padStart(width, '0')
}

function synthesisArguments({ entity, parameters }: VhdlRoot, sources: SourceText[]): string[] {
  const marked = (name: string): string => (isVerilogKeyword(name.toLowerCase()) ? name + KEYWORD_MARK : name)
  const generics = Object.entries(parameters).map(([name, value]) => {
    const type = entity.parameters?.find((each) => each.name === name.toLowerCase())?.type
    return `-g${marked(name)}=${genericValue(value, type)}`
  })
  const files = sources.map((_, index) => unitFile(index))
  return ['--no-formal', ...generics, ...files, '-e', marked(entity.name)]
}

/** By name. A component with no entity is left out, for a Verilog module or a primitive to stand in. */
function modulesIn({ output, messages }: GhdlOutcome, vhdl: string): [string, string][] {
  const unbound = [...messages.matchAll(/of component "(\w+)" is not bound/g)].map(([, name]) =>
    name!.toLowerCase(),
  )
  return repairVerilog(output, vhdl).flatMap((module): [string, string][] => {
    const name = /^module (\S+)/.exec(module)![1]!
    const text = module.replace(new RegExp(`\\b(\\w+?)${KEYWORD_MARK}\\b`, 'g'), '\\$1 ')
    return unbound.includes(name.toLowerCase()) ? [] : [[name, text]]
  })
}

async function attempt(ghdl: RunGhdl, dialect: VhdlDialect, sources: SourceText[], roots: VhdlRoot[]) {
  const modules: [string, string][] = []
  for (const root of roots) {
    const synthesise = (language: string): Promise<GhdlOutcome> =>
      ghdl(['--synth', ...optionsFor(dialect), `--out=${language}`, ...synthesisArguments(root, sources)])
    const outcome = await synthesise('verilog')
    if (!outcome.succeeded)
      return { errors: ghdlErrors(outcome.messages.replaceAll(KEYWORD_MARK, ''), sources) }
    const vhdl = lacksDefaults(outcome.output) ? (await synthesise('vhdl')).output : ''
    try {
      modules.push(...modulesIn(outcome, vhdl))
    } catch (error) {
      throw error instanceof Unrepairable ? new InputError(ghdlErrors(error.message, sources)) : error
    }
  }
  return { verilog: [...new Map(modules).values()].join('\n\n') }
}

/** It tries VHDL-93, and then 2008. If both fail, the one with fewer errors is taken to be meant. */
export async function translateVhdl(
  folder: Folder,
  version: string,
  sources: SourceText[],
  roots: VhdlRoot[],
  job: Job,
): Promise<{ verilog: string; dialect: VhdlDialect }> {
  const files = { ...(await dataFiles(folder, sources, roots)), ...markKeywords(sources) }
  const key = [version, CODE_VERSION, files, roots.map(({ entity, parameters }) => [entity.name, parameters])]
  const library = libraryOf(sources)
  return cached('ghdl', key, () => {
    job.progress(`Synthesising ${roots.map(({ entity }) => entity.name).join(', ')} with GHDL`)
    return withGhdl(files, job.signal, async (ghdl) => {
      let fewest: Problem[] | undefined
      for (const needs2008 of [false, true]) {
        const dialect = { needs2008, library }
        const { verilog, errors } = await attempt(ghdl, dialect, sources, roots)
        if (verilog !== undefined) return { verilog, dialect }
        if (!fewest || errors.length <= fewest.length) fewest = errors
      }
      throw new InputError(fewest!)
    })
  })
}

/** For sources that are not synthesised. Where GHDL is absent or cannot analyse them, their syntax decides. */
export async function findDialect(
  version: string | undefined,
  sources: SourceText[],
  job: Job,
): Promise<VhdlDialect> {
  const library = libraryOf(sources)
  const bySyntax = { needs2008: sources.some(({ text }) => OF_2008.test(blankedVhdl(text))), library }
  if (!version) return bySyntax
  const files = Object.fromEntries(sources.map(({ text }, index) => [unitFile(index), text]))
  return cached('ghdl', ['dialect', version, CODE_VERSION, files], () =>
    withGhdl(files, job.signal, async (ghdl) => {
      for (const needs2008 of [false, true]) {
        const operands = [...optionsFor({ needs2008, library }), ...Object.keys(files)]
        // Importing first lets the files come in any order.
        if ((await ghdl(['-i', ...operands])).succeeded && (await ghdl(['-s', ...operands])).succeeded)
          return { needs2008, library }
      }
      return bySyntax
    }),
  )
}
