// Verilog-2001.
import { oneLine } from '#engines/base/text'
import { verilogName } from '#engines/netlist/core'
import {
  sourcesOf,
  type RtlModule,
  type Declaration,
  type Outline,
  type Port,
  type Statement,
} from './module.ts'
import { constant, isVector, readsOf, slice, type Expression, type Signal } from './expression.ts'
import { verilogOverrides, verilogValue } from './verilog-parameters.ts'

const OPERATORS = { and: '&', or: '|', add: '+', subtract: '-', equal: '==' }
const LINE = 110

function range(signal: Pick<Signal, 'width' | 'isVector' | 'offset'>): string {
  const { width, offset = 0 } = signal
  return isVector(signal) ? `[${offset + width - 1}:${offset}] ` : ''
}

/** The dash keeps a name such as "synthesis translate_off" or "verilator" from being read as a directive. */
const comment = (text: string): string =>
  `// ${oneLine(text).replace(/^(?=\s*(synthesis|synopsys|pragma|verilator))/i, '- ')}`.trimEnd()

function operand(value: Expression): string {
  const isCompound = 'left' in value || 'operands' in value || value.kind === 'pick' || value.kind === 'any'
  return isCompound ? `(${text(value)})` : text(value)
}

/** Icarus lets a sum in an index carry past its width, unless it stands in braces. */
function indexText(index: Expression): string {
  return ['signal', 'slice', 'constant', 'concat'].includes(index.kind) ? text(index) : `{${text(index)}}`
}

function text(value: Expression): string {
  switch (value.kind) {
    case 'signal':
      return value.name
    case 'constant':
      return value.width === 1 ? `1'b${value.value}` : `${value.width}'h${value.value.toString(16)}`
    case 'slice': {
      const low = (value.of.offset ?? 0) + value.low
      return `${value.of.name}[${value.width === 1 ? (value.label ?? low) : `${low + value.width - 1}:${low}`}]`
    }
    case 'concat':
      return `{${value.parts.map(text).reverse().join(', ')}}`
    case 'not':
      return `~${operand(value.operand)}`
    case 'any':
      // A unary operator cannot follow another.
      return value.operand.kind === 'not' ? `|(${text(value.operand)})` : `|${operand(value.operand)}`
    case 'repeat':
      return `{${value.width}{${text(value.operand)}}}`
    case 'pick':
      return `${operand(value.condition)} ? ${operand(value.whenSet)} : ${operand(value.whenClear)}`
    case 'bitAt':
    case 'wordAt':
      return `${value.of.name}[${indexText(value.index)}]`
    case 'partAt':
      return `${value.of.name}[${value.index.name} * ${value.width} +: ${value.width}]`
    case 'and':
    case 'or':
      return value.operands.map(operand).join(` ${OPERATORS[value.kind]} `)
    default:
      return `${operand(value.left)} ${OPERATORS[value.kind]} ${operand(value.right)}`
  }
}

/** Breaks a long line of Verilog or VHDL at its spaces. A comment at its end stays whole. */
export function folded(line: string): string {
  // A string cannot be broken, and may hold what looks like a comment.
  if (line.length <= LINE || /#\(.*"/.test(line)) return line
  const start = line.search(/(^\s*|;\s+)(\/\/|--)/)
  if (start >= 0) return folded(line.slice(0, start)) + line.slice(start)
  return line.replace(new RegExp(`(?=.{${LINE + 1}})(.{1,${LINE}}) `, 'g'), '$1\n      ')
}

function declarationLines(declaration: Declaration): string[] {
  const { name, width } = declaration
  if (declaration.role === 'wire') return declaration.isOutput ? [] : [`wire ${range(declaration)}${name};`]
  if (declaration.role === 'register') {
    const start = declaration.isOutput ? 'initial ' : `reg ${range(declaration)}`
    return [`${start}${name} = ${text(constant(width, declaration.initial))};`]
  }
  const word = `${name}_word`
  return [
    `(* ram_style = "distributed" *) reg ${range(declaration)}${name} [0:${declaration.words - 1}];`,
    `integer ${word};`,
    `initial for (${word} = 0; ${word} < ${declaration.words}; ${word} = ${word} + 1) ${name}[${word}] = ${text(constant(width))};`,
  ]
}

function statementLines(statement: Statement, clock: string): string[] {
  const onClock = `always @(posedge ${clock})`
  switch (statement.kind) {
    case 'note':
      return ['', comment(statement.text)]
    case 'assign': {
      const { target, value, remark, termPerLine } = statement
      const terms =
        termPerLine && 'operands' in value
          ? value.operands.map(operand).join(`\n  ${OPERATORS[value.kind]} `)
          : text(value)
      return `assign ${text(target)} = ${terms};${remark ? `  ${comment(remark)}` : ''}`.split('\n')
    }
    case 'update': {
      const { target, value, enable, reset, initial } = statement
      const load = `${enable ? `if (${text(enable)}) ` : ''}${text(target)} <= ${text(value)};`
      if (!reset) return [`${onClock} ${load}`]
      const clear = `if (${text(reset)}) ${text(target)} <= ${text(constant(target.width, initial))};`
      return [onClock, `  ${clear}`, `  else ${load}`]
    }
    case 'store': {
      const { target, index, value, enable } = statement
      return [`${onClock} if (${text(enable)}) ${target.name}[${indexText(index)}] <= ${text(value)};`]
    }
    case 'instance': {
      const connections = [...statement.connections].map(
        ([port, value]) => `.${verilogName(port)}(${text(value)})`,
      )
      const { name, parameters } = statement.of
      return [
        `${verilogName(name)}${verilogOverrides(parameters)} ${statement.name} (${connections.join(', ')});`,
      ]
    }
  }
}

/** Linters take a wire named `unused` to say that the bits that it reads are left over on purpose. */
function unusedLines(circuit: RtlModule): string[] {
  const inputs = circuit.ports.filter(({ direction }) => direction === 'input')
  const signals: Signal[] = [
    ...inputs.map(({ name, width }): Signal => ({ kind: 'signal', name, width })),
    ...[...circuit.declarations.values()].filter(({ isOutput }) => !isOutput),
  ]
  const read = new Map(signals.map(({ name, width }) => [name, new Uint8Array(width)]))
  const clocked = circuit.statements.some(({ kind }) => kind === 'update' || kind === 'store')
  const sources = [...circuit.statements.flatMap(sourcesOf), ...(clocked ? [circuit.clock] : [])]
  for (const { name, low, width } of sources.flatMap(readsOf)) read.get(name)?.fill(1, low, low + width)
  const unused = signals.flatMap((signal) => {
    const runs = read.get(signal.name)!.join('').matchAll(/0+/g)
    return [...runs].map((run) => slice(signal, run.index, run[0].length))
  })
  return unused.length > 0 ? ['', `wire unused = &{1'b0, ${unused.map(text).join(', ')}};`] : []
}

function header(
  { name, ports, parameters = {} }: Outline,
  isRegister: (port: string) => boolean = () => false,
): string[] {
  const line = (port: Port): string =>
    `  ${port.direction.padEnd(6)} ${isRegister(port.name) ? 'reg ' : 'wire'} ${range(port)}${verilogName(port.name)}`
  const declared = Object.entries(parameters).map(
    ([key, value]) => `parameter ${verilogName(key)} = ${verilogValue(value)}`,
  )
  return [
    `module ${verilogName(name)}${declared.length > 0 ? ` #(${declared.join(', ')})` : ''} (`,
    ports.map(line).join(',\n'),
    ');',
  ]
}

export const verilogBlackBox = (outline: Outline): string =>
  ['(* black_box *)', ...header(outline), 'endmodule', ''].join('\n')

export function verilogModule(circuit: RtlModule): string {
  const indented = (lines: string[]): string[] => lines.map((line) => line && folded(`  ${line}`))
  const { mapping, statements } = circuit
  const body = indented([
    ...circuit.indexes.map(({ name, value }) => `localparam ${name} = ${value};`),
    ...[...circuit.declarations.values()].flatMap(declarationLines),
    ...statements.flatMap((statement) => statementLines(statement, circuit.clock.name)),
    ...unusedLines(circuit),
  ])
  return [
    ...circuit.summary.map(comment),
    ...(mapping ? ['(* keep_hierarchy = "yes", dont_touch = "yes" *)'] : []),
    ...header(circuit, (name) => circuit.declarations.get(name)?.role === 'register'),
    ...(mapping ? ['`ifdef RECOBUS_PRIMITIVES', ...indented(mapping), '`else', ...body, '`endif'] : body),
    'endmodule',
    '',
  ].join('\n')
}
