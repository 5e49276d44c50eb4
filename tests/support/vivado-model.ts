// Runs a dfx.tcl under the Tcl model of Vivado.
import { join } from 'node:path'
import { runProgram } from './cli.ts'

const MODEL = join(import.meta.dirname, '../flow/vivado-model.tcl')

/** XDC that leaves no port without a pin, as far as the model can tell. */
export const ALL_PINS = 'set_property -dict {PACKAGE_PIN W5 IOSTANDARD LVCMOS33} [get_ports *]\n'

export const runVivadoModel = (project, { script = 'out/dfx.tcl', args = [], env = {} } = {}) =>
  runProgram('tclsh', [MODEL, script, ...args], { cwd: project, env: { ...process.env, ...env } })
