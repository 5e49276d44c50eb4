// VHDL-93, which is also valid VHDL-2008. One bit is a std_logic, and more are a std_logic_vector.
import { oneLine } from '#engines/base/text'
import type { RtlModule, Declaration, Statement } from './module.ts'
import { constant, isVector, maskOf, type Expression, type Signal } from './expression.ts'
import { folded } from './verilog.ts'

export const VHDL_LIBRARIES = ['library ieee;', 'use ieee.std_logic_1164.all;', 'use ieee.numeric_std.all;']

const FUNCTIONS: [signature: string, body: string][] = [
  ['flag(condition : boolean) return std_logic', "begin if condition then return '1'; end if; return '0';"],
  [
    'filled(width : positive; value : std_logic) return std_logic_vector',
    'constant result : std_logic_vector(width - 1 downto 0) := (others => value); begin return result;',
  ],
  ...['std_logic', 'std_logic_vector'].map((type): [string, string] => [
    `pick(condition : std_logic; when_set, when_clear : ${type}) return ${type}`,
    "begin if condition = '1' then return when_set; end if; return when_clear;",
  ]),
  [
    'any_of(value : std_logic_vector) return std_logic',
    "variable result : std_logic := '0'; begin for n in value'range loop result := result or value(n); end loop; return result;",
  ],
  // numeric_std's own would warn of every index that is still unknown at time 0.
  [
    'index_of(value : std_logic_vector) return natural',
    'begin if is_x(value) then return 0; end if; return to_integer(unsigned(value));',
  ],
]

/**
 * The functions that the entities call. Analysing a package again makes its users obsolete, so files that are to
 * share a library each need their own name for it.
 */
export function vhdlPackage(name: string): string {
  return [
    ...VHDL_LIBRARIES,
    '',
    `package ${name} is`,
    ...FUNCTIONS.map(([signature]) => `  function ${signature};`),
    'end package;',
    '',
    `package body ${name} is`,
    ...FUNCTIONS.flatMap(([signature, body]) => [
      `  function ${signature} is`,
      folded(`    ${body}`),
      '  end;',
    ]),
    'end package body;',
    '',
  ].join('\n')
}

/** Past this width, a small constant is written as a number and not digit by digit. */
const MAX_SPELT_BITS = 64
const MAX_INTEGER = 2n ** 31n - 1n

function vhdlType(signal: Pick<Signal, 'width' | 'isVector' | 'offset'>): string {
  const { width, offset = 0 } = signal
  return isVector(signal) ? `std_logic_vector(${offset + width - 1} downto ${offset})` : 'std_logic'
}

/** VHDL-93 cannot read an output, so the architecture works on a signal of its own and copies that out. */
const nameOf = ({ name, isOutput }: Signal): string => (isOutput ? `inner_${name}` : name)

/** Every expression of one bit is a std_logic, so a vector of one bit is read and written by its element. */
const isOneBitVector = (signal: Pick<Signal, 'width' | 'isVector'>): boolean =>
  signal.width === 1 && isVector(signal)

/** VHDL-93 allows only Latin-1, even in comments, and the file is UTF-8. */
const comment = (text: string): string =>
  `-- ${oneLine(text)
    .replace(/[^ -~]/gu, '?')
    .replace(/^(?=\s*(synthesis|synopsys|pragma))/i, '- ')}`.trimEnd()

function operand(value: Expression): string {
  return ['and', 'or', 'not'].includes(value.kind) ? `(${text(value)})` : text(value)
}

const indexText = (index: Expression): string =>
  `index_of(${index.width === 1 ? `(0 => ${text(index)})` : text(index)})`

function text(value: Expression): string {
  const { width } = value
  switch (value.kind) {
    case 'signal':
      return isOneBitVector(value) ? `${nameOf(value)}(${value.offset ?? 0})` : nameOf(value)
    case 'constant':
      if (width === 1) return `'${value.value}'`
      if (width > 8 && (value.value === 0n || value.value === maskOf(width)))
        return `filled(${width}, '${value.value & 1n}')`
      if (width > MAX_SPELT_BITS && value.value <= MAX_INTEGER)
        return `std_logic_vector(to_unsigned(${value.value}, ${width}))`
      return `"${value.value.toString(2).padStart(width, '0')}"`
    case 'slice': {
      const low = (value.of.offset ?? 0) + value.low
      return `${nameOf(value.of)}(${width === 1 ? (value.label ?? low) : `${low + width - 1} downto ${low}`})`
    }
    case 'concat':
      return `std_logic_vector'(${value.parts.map(operand).reverse().join(' & ')})`
    case 'not':
      return `not ${operand(value.operand)}`
    case 'any':
      return `any_of(${text(value.operand)})`
    case 'repeat':
      return `filled(${width}, ${text(value.operand)})`
    case 'pick':
      return `pick(${text(value.condition)}, ${text(value.whenSet)}, ${text(value.whenClear)})`
    case 'bitAt':
    case 'wordAt':
      return `${nameOf(value.of)}(${indexText(value.index)})`
    case 'partAt': {
      // A shift, since not every synthesiser takes a slice whose bounds vary.
      const shifted = `shift_right(unsigned(${text(value.of)}), ${indexText(value.index)} * ${width})`
      return `std_logic_vector(resize(${shifted}, ${width}))`
    }
    case 'equal':
      return `flag(${operand(value.left)} = ${operand(value.right)})`
    case 'add':
    case 'subtract': {
      const number = (side: Expression): string =>
        side.kind === 'constant' ? `${side.value}` : `unsigned(${text(side)})`
      return `std_logic_vector(${number(value.left)} ${value.kind === 'add' ? '+' : '-'} ${number(value.right)})`
    }
    case 'and':
    case 'or':
      return value.operands.map(operand).join(` ${value.kind} `)
  }
}

function declarationLines(declaration: Declaration): string[] {
  const { width } = declaration
  const name = nameOf(declaration)
  const type = vhdlType(declaration)
  if (declaration.role === 'wire') return [`signal ${name} : ${type};`]
  if (declaration.role === 'register') {
    const initial = text(constant(width, declaration.initial))
    return [
      `signal ${name} : ${type} := ${isOneBitVector(declaration) ? `(others => ${initial})` : initial};`,
    ]
  }
  return [
    `type ${name}_words is array (0 to ${declaration.words - 1}) of ${type};`,
    `signal ${name} : ${name}_words := (others => ${text(constant(width))});`,
  ]
}

function statementLines(statement: Statement, clock: string): string[] {
  const onClock = (line: string): string[] => [
    `process (${clock}) begin if rising_edge(${clock}) then`,
    `  ${line}`,
    'end if; end process;',
  ]
  const holds = (condition: Expression): string => `${operand(condition)} = '1'`
  switch (statement.kind) {
    case 'note':
      return ['', comment(statement.text)]
    case 'assign': {
      const { target, value, remark, termPerLine } = statement
      const terms =
        termPerLine && 'operands' in value
          ? value.operands.map(operand).join(`\n  ${value.kind} `)
          : text(value)
      return `${text(target)} <= ${terms};${remark ? `  ${comment(remark)}` : ''}`.split('\n')
    }
    case 'update': {
      const { target, value, enable, reset, initial } = statement
      const load = `${text(target)} <= ${text(value)};`
      if (!reset) return onClock(enable ? `if ${holds(enable)} then ${load} end if;` : load)
      const clear = `if ${holds(reset)} then ${text(target)} <= ${text(constant(target.width, initial))};`
      return onClock(`${clear} ${enable ? `elsif ${holds(enable)} then` : 'else'} ${load} end if;`)
    }
    case 'store': {
      const { target, index, value, enable } = statement
      return onClock(
        `if ${holds(enable)} then ${target.name}(${indexText(index)}) <= ${text(value)}; end if;`,
      )
    }
    case 'instance': {
      if (statement.of.parameters) throw new Error(`The parameters of ${statement.name} have no VHDL form.`)
      const connections = statement.of.ports.map(
        (port) =>
          `${port.name}${isOneBitVector(port) ? '(0)' : ''} => ${text(statement.connections.get(port.name)!)}`,
      )
      return [`${statement.name} : entity work.${statement.of.name} port map (${connections.join(', ')});`]
    }
  }
}

/** `packageName` is the name that `vhdlPackage` was given. */
export function vhdlEntity(circuit: RtlModule, packageName: string): string {
  const { name, ports, statements } = circuit
  const declarations = [...circuit.declarations.values()]
  const outputCopies = declarations
    .filter(({ isOutput }) => isOutput)
    .map((each) => `${each.name} <= ${nameOf(each)};`)
  const indented = (lines: string[]): string[] => lines.map((line) => line && folded(`  ${line}`))
  const mode = { input: 'in', output: 'out', inout: 'inout' }
  const intact = [
    'attribute keep_hierarchy : string;',
    'attribute keep_hierarchy of rtl : architecture is "yes";',
  ]
  return [
    ...circuit.summary.map(comment),
    ...VHDL_LIBRARIES,
    `use work.${packageName}.all;`,
    '',
    `entity ${name} is port (`,
    ports.map((port) => `  ${port.name} : ${mode[port.direction]} ${vhdlType(port)}`).join(';\n'),
    '); end entity;',
    '',
    `architecture rtl of ${name} is`,
    ...indented([
      ...(circuit.mapping ? intact : []),
      ...circuit.indexes.map((index) => `constant ${index.name} : natural := ${index.value};`),
      ...declarations.flatMap(declarationLines),
    ]),
    'begin',
    ...indented(outputCopies),
    ...indented(statements.flatMap((statement) => statementLines(statement, circuit.clock.name))),
    'end architecture;',
    '',
  ].join('\n')
}
