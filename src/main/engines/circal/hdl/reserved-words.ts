// The names that a system's module or entity cannot have.
import { isVerilogKeyword } from '#engines/netlist/rtl'

/** The keywords of IEEE 1076-2008, and the names that we rely on. */
const VHDL = new Set(
  `abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer
  bus case component configuration constant context cover default disconnect downto else elsif end entity exit fairness
  file for force function generate generic group guarded if impure in inertial inherit inout is label library linkage
  literal loop map mod nand new next nor not null of on open or others out package parameter port postponed procedure
  process property protected pure range record register reject release rem report restrict restrict_guarantee return
  rol ror select sequence severity shared signal sla sll sra srl strong subtype then to transport type unaffected units
  until use variable vmode vprop vunit wait when while with xnor xor
  ieee std work std_logic std_logic_vector`.split(/\s+/),
)

export const isReserved = (name: string): boolean => isVerilogKeyword(name) || VHDL.has(name.toLowerCase())
