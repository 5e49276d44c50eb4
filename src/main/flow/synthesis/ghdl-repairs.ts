// The Verilog that GHDL 2 writes is not the circuit that it synthesised. It drops the `when others` of every choice,
// takes signed operators for unsigned ones, and writes wide constants as strings. Yosys would accept most of that
// without a word. Each repair matches only the faulty form, so it leaves a GHDL without the fault alone.

/** An operand is a name or a constant, so it has no space. */
const REWRITES: [RegExp, string][] = [
  // The index into an array of one element has no bits, and nothing depends on it.
  [/= 0'b - \S+;/g, "= 1'b0;"],
  [/= (\$signed\(\S+\)) >> /g, '= $1 >>> '],
  [/= ([^\s$]+) \/ (\S+); \/\/ sdiv/g, '= $$signed($1) / $$signed($2);'],
  [/= ([^\s$]+) % (\S+); \/\/ srem/g, '= $$signed($1) % $$signed($2);'],
  [/^ *(\S+) <= std_logic_vector\(abs (\S+)\);/gm, '  assign $1 = $2 < 0 ? -$2 : $2;'],
  [/^ *(\S+) <= (\S+) when (\S+ [<>] \S+) else (\S+);/gm, '  assign $1 = $3 ? $2 : $4;'],
]

const SIGNED_MODULO = /= (\S+) % (\S+); \/\/ smod/g
const BIT_STRING = /"([01XZ]+)"/g
const CASE = /^ *case \(\S+\)\n((?: *(\d+)'b[01]+: (\S+) <?= .*\n)+)(?= *endcase)/gm
const CHOICE_IN_VHDL = /\bselect (\w+) <=\n(?:.*,\n)* *(.+) when others;/g
const UNREGISTERED_EDGE = /(?:\/\* (\S+:\d+:\d+) +\*\/\n)? *assign (\S+) = 1'b0; \/\/ (?:pos|neg)edge/g
const DESCENDING_PART = /(?:\/\* (\S+:\d+:\d+) +\*\/\n)?.* \+ \d+ -: \d+\]/

/** What cannot be repaired. Its message has the form of one of GHDL's own. */
export class Unrepairable extends Error {
  constructor(what: string, place?: string) {
    super(`${place ? `${place}: ` : ''}unhandled ${what}`)
  }
}

/** VHDL's `mod` has the sign of the divisor, and Verilog's `%` that of the dividend. */
function signedModulo(_: string, dividend: string, divisor: string): string {
  const [left, right] = [dividend, divisor].map((each) => (each.startsWith('$') ? each : `$signed(${each})`))
  const remainder = `(${left} % ${right})`
  return `= |${remainder} && (${left} < 0) != (${right} < 0) ? ${remainder} + ${right} : ${remainder};`
}

const isFullCase = (items: string, width: string): boolean =>
  items.split('\n').length - 1 === 2 ** Number(width)

/** If so, `repairVerilog` needs GHDL's VHDL of the same design. */
export const lacksDefaults = (verilog: string): boolean =>
  [...verilog.matchAll(CASE)].some(([, items, width]) => !isFullCase(items!, width!))

/** A constant or a net of GHDL's VHDL, as `module` has it. */
function operandIn(module: string, operand: string): string | undefined {
  const [, bits] = /^["']([01XZ]+)["']$/.exec(operand) ?? []
  if (bits) return `${bits.length}'b${bits}`
  const [, high, fill] = /^\((\d+) downto 0 => '([01XZ])'\)$/.exec(operand) ?? []
  if (fill) return `{${Number(high) + 1}{1'b${fill}}}`
  if (!/^\w+$/.test(operand)) return undefined
  // The VHDL has a copy of each port of the top, with a prefix.
  const declared = (name: string): string | undefined =>
    new RegExp(`\\b(?:input|output|inout|wire|reg|localparam) +(?:\\[\\d+:0\\] +)?(${name})\\b`, 'i').exec(
      module,
    )?.[1]
  return declared(operand) ?? declared(operand.replace(/^wrap_/, ''))
}

function refuseUnrepairable(module: string): void {
  for (const [, place, net] of module.matchAll(UNREGISTERED_EDGE)) {
    // Its declaration and its assignment are two of the mentions.
    if (module.split(new RegExp(`\\b${net}\\b`)).length - 1 > 2)
      throw new Unrepairable(
        'register in this process, which is written at a varying index and has no reset',
        place,
      )
  }
  const part = DESCENDING_PART.exec(module)
  if (part) throw new Unrepairable('slice with varying bounds', part[1])
}

/** Gives each module's text. `vhdl` is GHDL's VHDL of the same design, in which the nets have the same numbers. */
export function repairVerilog(verilog: string, vhdl: string): string[] {
  const defaults = new Map([...vhdl.matchAll(CHOICE_IN_VHDL)].map(([, net, value]) => [net!, value!]))
  return (verilog.match(/^module [\s\S]*?^endmodule/gm) ?? []).map((module) => {
    refuseUnrepairable(module)
    function withDefault(whole: string, items: string, width: string, net: string): string {
      if (isFullCase(items, width)) return whole
      const value = operandIn(module, defaults.get(net) ?? '')
      if (!value) throw new Unrepairable(`default of the choice ${net}`)
      return `${whole}      default: ${net} <= ${value};\n`
    }
    const rewritten = REWRITES.reduce((text, [faulty, right]) => text.replace(faulty, right), module)
    return rewritten
      .replace(SIGNED_MODULO, signedModulo)
      .replace(CASE, withDefault)
      .replace(BIT_STRING, (_, bits: string) => `${bits.length}'b${bits}`)
  })
}
