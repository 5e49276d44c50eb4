export * from './netlist.ts'
export { NetNames } from './net-names.ts'
export { writeVerilog, writeYosysJson } from './writers.ts'
export { isVerilogKeyword, verilogName } from './verilog-names.ts'
