// The steps of Yosys's synth_xilinx for 7-series, without those that the design gives nothing to do. A map file takes
// longer to parse than a small design takes to map.
import type { Netlist } from '#engines/netlist/core'
import { verilogName, verilogOverrides } from '#engines/netlist/rtl'
import { declarePrimitives, type CellLibrary } from './cell-library.ts'
import { reduceConstantArithmetic } from './constant-arithmetic.ts'
import { cellTypes, selectedModules } from './design-queries.ts'
import type { Parameters } from './hdl-text.ts'
import type { SourceFile } from './verilog-sources.ts'
import { withText, type Script } from './yosys.ts'

const DSP_LIMITS =
  '-D DSP_A_MAXWIDTH=25 -D DSP_B_MAXWIDTH=18 -D DSP_A_MAXWIDTH_PARTIAL=18 -D DSP_A_MINWIDTH=2 -D DSP_B_MINWIDTH=2 ' +
  '-D DSP_Y_MINWIDTH=9 -D DSP_SIGNEDONLY=1 -D DSP_NAME=$__MUL25X18'
const MEMORY_LIBRARIES =
  '-logic-cost-rom 0.015625 -lib +/xilinx/lutrams_xc5v.txt -lib +/xilinx/brams_xc4v.txt ' +
  '-D HAS_SIZE_36 -D HAS_CASCADE -D HAS_CONFLICT_BUG -D HAS_MIXWIDTH_SDP -no-auto-huge'
const PAD_BUFFERS = '-outpad OBUF I:O -inpad IBUF O:I -toutpad OBUFT ~T:I:O -tinoutpad IOBUF ~T:O:I:IO'

/** Word-level cells that simplemap turns into gates with no map file. */
const SIMPLE_CELL =
  /^\$(not|pos|buf|and|or|xn?or|reduce_\w+|logic_\w+|eqx?|nex?|b?mux|lut|[as]?dffc?e?|a?dlatch|_[A-Z]\w*_)$/

const HOLDER = 'refab_parameters'

/** Sets parameters by way of an instance, so that their values mean just what they do in the adapter's Verilog. */
export function* chooseTop(top: string | undefined, parameters: Parameters = {}): Script {
  if (!top) yield 'hierarchy -auto-top'
  else if (Object.keys(parameters).length === 0) yield `hierarchy -top ${top}`
  else {
    const instance = `${verilogName(top)}${verilogOverrides(parameters)} core ();`
    yield withText('read_verilog', `module ${HOLDER}; ${instance} endmodule`)
    yield `hierarchy -top ${HOLDER}`
    yield `setattr -mod -set top 1 =${HOLDER}/core %M; delete ${HOLDER}`
  }
}

/** Gives the flat design as RTLIL. Without `top`, the module that nothing instantiates is taken, as it stands. */
export function* elaborate(
  sources: SourceFile[],
  top: string | undefined,
  library: CellLibrary,
  parameters?: Parameters,
): Script<string> {
  for (const { name, compiled } of sources)
    if (compiled) yield `read_verilog -defer ${name.endsWith('.sv') ? '-sv ' : ''}${name}`
  // Choosing the top before any primitive is declared keeps a primitive from being chosen.
  yield* chooseTop(top, parameters)
  yield* declarePrimitives(library, yield* cellTypes())
  yield 'setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy'
  yield 'hierarchy -check; proc; flatten -noscopeinfo'
  const printed = yield 'write_rtlil'
  return printed.slice(printed.indexOf('\nautoidx '))
}

export function* mapToPrimitives(
  design: string,
  pads: boolean,
  library: CellLibrary,
  fabricRegisters = false,
): Script<Netlist | undefined> {
  const declared = new Set<string>()
  let types = new Set<string>()
  const has = (pattern: RegExp): boolean => [...types].some((type) => pattern.test(type))
  const hasWordCells = (): boolean => [...types].some((type) => type[0] === '$' && !SIMPLE_CELL.test(type))
  /** Later passes must know which ports of the primitives that `commands` make are outputs. */
  function* run(commands: string): Script {
    yield commands
    types = yield* cellTypes()
    const unknown = [...types].filter((type) => !declared.has(type))
    for (const type of unknown) declared.add(type)
    yield* declarePrimitives(library, unknown)
  }

  yield withText('read_rtlil', design)
  yield 'tribuf -logic; deminout; opt_expr; opt_clean; check'
  yield 'opt -nodffe -nosdff; fsm; opt; wreduce; peepopt; opt_clean'
  yield* reduceConstantArithmetic()
  yield* run('pmux2shiftx; clean')

  if (has(/^\$mem/)) yield 'memory_dff'
  if (has(/^(\$mul|DSP48E1)$/)) {
    yield* run(`techmap -map +/mul2dsp.v -map +/xilinx/xc7_dsp_map.v ${DSP_LIMITS}`)
    yield 'select a:mul2dsp; setattr -unset mul2dsp; opt_expr -fine; wreduce; select -clear'
    // The pass takes into a DSP only the cells that are selected.
    yield `xilinx_dsp -family xc7${fabricRegisters ? ' t:$*dff* %n' : ''}; chtype -set $mul t:$__soft_mul`
  }
  if (has(/^\$[lg][te]$/)) yield 'techmap -map +/cmp2lut.v -map +/cmp2lcu.v -D LUT_WIDTH=6'
  yield* run('alumacc; share; opt; memory -nomap; opt_clean')

  if (has(/^\$mem/)) yield* run(`memory_libmap ${MEMORY_LIBRARIES}`)
  if (has(/^\$__XILINX_LUTRAM/)) yield* run('techmap -map +/xilinx/lutrams_xc5v_map.v')
  if (has(/^\$__XILINX_BLOCKRAM/)) yield* run('techmap -map +/xilinx/brams_xc6v_map.v')
  yield* run('opt -fast -full; memory_map; opt -full; xilinx_srl -variable -minlen 3')

  const carries = has(/^\$(alu|lcu|macc|div|mod|pow)/) ? ' -map +/xilinx/arith_map.v' : ''
  yield* run(hasWordCells() ? `techmap -map +/techmap.v -D LUT_SIZE=6${carries}` : 'simplemap')
  yield* run('opt -fast')
  if (pads) yield* run(`iopadmap -bits ${PAD_BUFFERS} A:top`)
  if (hasWordCells()) yield* run('techmap -map +/techmap.v -map +/xilinx/cells_map.v')
  else yield 'simplemap'

  yield 'clean; dfflegalize -cell $_DFFE_?P?P_ 01 -cell $_SDFFE_?P?P_ 01 -cell $_DLATCH_?P?_ 01'
  // Two departures from synth_xilinx. Functions of seven and eight inputs cost more LUTs than they save. And ABC gives
  // each flip-flop a copy of a shared enable, which unless merged is a control set of its own.
  yield* run('opt_expr -mux_undef -noclkinv; abc -lut 6; opt_merge; clean')
  if (has(/^\$_(S?DFF|DLATCH)/)) yield* run('techmap -map +/xilinx/ff_map.v')
  yield* run('xilinx_srl -fixed -minlen 3')
  const shiftRegisters = has(/^\$__XILINX_SHREG_/) ? ' -map +/xilinx/cells_map.v' : ''
  yield* run(`techmap -map +/xilinx/lut_map.v${shiftRegisters} -D LUT_WIDTH=6`)
  yield* run('xilinx_dffopt; opt_lut_ins -tech xilinx')
  yield 'clean; hierarchy -check; check -noinit'
  return (yield* selectedModules('A:top'))[0]
}
