// Adapts a project's modules, and drives the adapters' Verilog in Icarus as the static side does.
import { verilogModule } from '#engines/netlist/rtl'
import { adaptModules } from '#flow/modules/adapt-modules.ts'
import { sizeModules } from '#flow/synthesis/size-modules.ts'
import { readProject } from '#project/project-file.ts'
import { contextIn } from '../../support/job.ts'
import { readText, scratch } from '../../support/scratch.ts'
import { runIcarus } from '../../support/verilog.ts'

/** A module with this is not synthesised, which is quicker and leaves only its names to go by. */
export const STATED = 'resources: { lut: 1 }'

export const projectOf = (modules, files, more = '') =>
  scratch({
    'refab.yaml': `format: 1\ndevice: xc7z020clg400-1\nmodules:\n${modules.map((line) => `  ${line}\n`).join('')}${more}`,
    ...files,
  })

export async function adaptIn(root) {
  const job = contextIn(root)
  const project = await readProject(job.folder)
  const modules = await sizeModules(job.folder, project, job)
  return { root, job, project, modules, adapters: adaptModules(project, modules) }
}

/** A project whose only module is m, in m.v. */
export const adaptOne = (text, keys = STATED, more = '') =>
  adaptIn(projectOf([`m: { sources: m.v, ${keys} }`], { 'm.v': text }, more))

const widthOf = ({ circuit }, port) => circuit.ports.find(({ name }) => name === port)?.width

function instanceOf(name, adapter, index) {
  const netOf = (port) => (port.kind === 'pin' ? `${name}_${port.port}` : port.link)
  const wires = adapter.exposed.filter(({ kind, direction }) => kind === 'pin' || direction === 'output')
  const declarations = wires.map((port) =>
    port.direction === 'input'
      ? `reg [${port.width - 1}:0] ${netOf(port)} = 0;`
      : `wire [${port.width - 1}:0] ${netOf(port)};`,
  )
  const connections = [
    '.clk_i(clock), .rst_i(reset), .we_i(we), .adr_i(address), .dat_i(data), .sel_i(bytes)',
    `.cyc_i(strobe[${index}]), .stb_i(strobe[${index}])`,
    `.dat_o(answers[${index}]), .ack_o(acks[${index}]), .irq_o(irq[${index}])`,
    ...(widthOf(adapter, 'err_o') ? [`.err_o(errors[${index}])`] : []),
    ...adapter.exposed.map((port) => `.${port.name}(${netOf(port)})`),
  ]
  return {
    declarations: [`localparam ${name} = ${index};`, ...declarations].join('\n'),
    instance: `${adapter.circuit.name} adapter_${index} (${connections.join(', ')});`,
  }
}

/**
 * `script` is Verilog. It has the tasks write(MODULE, offset, value), write_bytes(MODULE, offset, value, bytes),
 * read(MODULE, offset) and idle(cycles), the vector irq, and a net MODULE_PORT for each port on pins. Transfers follow
 * each other with no gap, and a read selects no bytes. Gives what is printed: each value read in hexadecimal, and
 * `error` or `timeout` for a transfer that fails. Without `design`, the modules' own sources are simulated.
 */
export async function play({ root, adapters, modules }, script, { design = '', patience = 100 } = {}) {
  const [first] = adapters.values()
  const [dataWidth, last] = [widthOf(first, 'dat_i'), adapters.size - 1]
  const parts = [...adapters].map(([name, adapter], index) => instanceOf(name, adapter, index))
  const bench = `module bench;
    reg clock = 0, reset = 1, we = 0;
    reg [${last}:0] strobe = 0;
    reg [${widthOf(first, 'adr_i') - 1}:0] address = 0;
    reg [${dataWidth - 1}:0] data = 0, value;
    reg [${dataWidth / 8 - 1}:0] bytes = 0;
    wire [${dataWidth - 1}:0] answers [0:${last}];
    wire [${last}:0] acks, irq;
    tri0 [${last}:0] errors;
    ${parts.map(({ declarations }) => declarations).join('\n')}
    ${parts.map(({ instance }) => instance).join('\n')}
    task idle(input integer cycles); repeat (cycles) begin #4 clock = 1; #5 clock = 0; #1; end endtask
    integer waited, n;
    reg over, failed;
    task transfer(input integer target, input [31:0] offset);
      begin
        address = offset; strobe = 1 << target; over = 0;
        for (waited = 0; waited < ${patience} && !over; waited = waited + 1) begin
          #1 over = acks[target] === 1 || errors[target] === 1;
          failed = acks[target] !== 1; value = answers[target];
          idle(1);
        end
        strobe = 0;
        if (!over) begin $display("timeout"); idle(2); end
        else if (failed) $display("error");
      end
    endtask
    task write_bytes(input integer target, offset, input [63:0] word, input [7:0] selected);
      begin we = 1; data = word; bytes = selected; transfer(target, offset); end
    endtask
    task write(input integer target, offset, input [63:0] word); write_bytes(target, offset, word, -1); endtask
    task read(input integer target, offset);
      begin we = 0; data = -1; bytes = 0; transfer(target, offset); if (!failed) $display("%0h", value); end
    endtask
    initial begin #1 idle(4); reset = 0; idle(1);
      ${script}
      $finish(0);
    end
  endmodule`
  const paths = new Set(modules.flatMap((module) => module.paths))
  const sources = design || [...paths].map((path) => readText(root, path)).join('\n')
  const circuits = [...adapters.values()].map(({ circuit }) => verilogModule(circuit))
  const files = {
    'bench.v': `\`timescale 1ns / 1ps\n${bench}`,
    'design.v': [...circuits, sources].join('\n'),
  }
  return (await runIcarus(files, '-g2012', '-s', 'bench')).join(' ')
}
