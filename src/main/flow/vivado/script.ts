// The non-project DFX flow of UG909, as one Tcl script. After a few procedures it is a plain list of commands, so
// that a user can run any part of it by hand. docs/vivado.md explains each step.
import { readFile } from 'node:fs/promises'
import { posix } from 'node:path'
import { partitionCell } from '#engines/floorplan/die'
import { tclWord } from '#engines/base/text'
import type { Folder } from '#io/folder.ts'
import { installedPath } from '#io/installation.ts'
import type { Partition } from '#shared/floorplan/types.ts'
import type { Design } from '../plan/design.ts'
import type { StageOutput } from '../build/stage.ts'
import {
  planDfx,
  type Configuration,
  type DfxPlan,
  type GeneratedDesign,
  type Synthesis,
} from './dfx-plan.ts'
import { RECORD_FILE, VIVADO_FOLDER } from './run-record.ts'
import { isHeaderName, kindByName, type FileKind, type VivadoSource } from './source-files.ts'

interface Script extends DfxPlan {
  /** Leads from the output folder, where the script works, to the project's. */
  toProject: string
}

/** Vivado opens a data file by itself, and has no command that takes one. */
const READERS: Record<FileKind, string | undefined> = {
  verilog: 'read_verilog',
  systemverilog: 'read_verilog -sv',
  vhdl: 'read_vhdl',
  vhdl2008: 'read_vhdl -vhdl2008',
  ip: 'read_ip',
  checkpoint: 'read_checkpoint',
  edif: 'read_edif',
  constraints: 'read_xdc',
  memory: 'read_mem',
  data: undefined,
}

const result = (name: string): string => `${VIVADO_FOLDER}/${name}`
const checkpoint = (name: string): string => result(`${name}.dcp`)
const cellOf = ({ cellPrefix }: Script, partition: Partition): string =>
  tclWord(cellPrefix + partitionCell(partition))

function pathWord({ toProject }: Script, { path, isGenerated }: Omit<VivadoSource, 'kind'>): string {
  return tclWord(isGenerated || /^([a-z]:)?\//i.test(path) ? path : posix.join(toProject, path))
}

function readCommands(script: Script, source: VivadoSource): string[] {
  const { kind, path } = source
  const word = pathWord(script, source)
  const reader = READERS[kind === 'global header' ? kindByName(path) : kind]
  if (!reader) return []
  // It alone takes one file, and not a list of them.
  if (kind === 'checkpoint') return [`${reader} ${word}`]
  const commands = [`${reader} [list ${word}]`]
  const file = `[get_files [list [file normalize ${word}]]]`
  if (kind === 'global header' && !isHeaderName(path))
    commands.push(`set_property FILE_TYPE {Verilog Header} ${file}`)
  if (kind === 'global header') commands.push(`set_property IS_GLOBAL_INCLUDE true ${file}`)
  // IP is synthesised with the rest, since a module's checkpoint cannot have another nested in it (UG909).
  if (kind === 'ip') {
    // A container, .xcix, holds an .xci file of the same name.
    const core = tclWord(posix.basename(path).replace(/x$/i, ''))
    commands.push(
      `set_property GENERATE_SYNTH_CHECKPOINT false [get_files ${core}]`,
      `generate_target all [get_files ${core}]`,
    )
  }
  return commands
}

/** Included files and memory files are found from the project's folder, as they are for Yosys. */
function synthesis(script: Script, unit: Synthesis): string[] {
  const { name, top, sources, generics } = unit
  const isModule = unit !== script.staticDesign
  const options = [
    ...(isModule ? ['-mode out_of_context'] : []),
    `-top ${tclWord(top)}`,
    ...generics.map((generic) => `-generic ${tclWord(generic)}`),
  ]
  return [
    isModule ? `# ${name}` : '# The static design, with a black box for each partition.',
    'create_project -in_memory -part $part',
    ...sources.flatMap((source) => readCommands(script, source)),
    // By default, a memory file that is missing is only a warning, and gives a bitstream with an empty memory.
    'set_msg_config -id {Synth 8-4445} -new_severity ERROR',
    'cd $project_folder',
    `synth_design -part $part ${options.join(' ')} -include_dirs [list $project_folder]`,
    'cd $output_folder',
    ...(isModule ? [`refab_check_linked ${name}`] : []),
    `write_checkpoint -force ${checkpoint(name)}`,
    'close_project',
  ]
}

function preamble(script: Script, { project }: Design): string[] {
  const inputs = script.inputs
    .filter(({ origin }) => origin !== 'settings')
    .map(({ origin, checksum, name }) => {
      const path = pathWord(script, { path: name, isGenerated: origin === 'generated' })
      return `lappend inputs ${origin} ${checksum} ${tclWord(name)} ${path}`
    })
  return [
    'set accept_timing 0',
    'set user_constraints [list]',
    'if {![info exists argv]} { set argv [list] }',
    'foreach word $argv {',
    '  if {$word eq "--accept-timing"} { set accept_timing 1 } else { lappend user_constraints [file normalize $word] }',
    '}',
    'set output_folder [file dirname [file normalize [info script]]]',
    'cd $output_folder',
    `set project_folder [file normalize ${tclWord(script.toProject)}]`,
    project.fullName
      ? `set part ${project.fullName}`
      : `error "Vivado needs the package and speed grade of ${project.device.part}: add them to device in refab.yaml."`,
    '',
    '# What the results are built from. The generated files fit these sources, and no others.',
    'set inputs [list]',
    ...inputs,
    'foreach path $user_constraints {',
    '  set name $path',
    '  if {[string first $project_folder/ $path] == 0} { set name [string range $path [string length $project_folder/] end] }',
    '  lappend inputs argument [refab_checksum $path] $name $path',
    '}',
    'refab_check_inputs $inputs',
    '',
    '# A partial from an earlier run must never meet a new static design.',
    `file mkdir ${VIVADO_FOLDER}`,
    `foreach name [glob -nocomplain ${RECORD_FILE} ${result('*.bit')} ${result('*.ll')}] { file rename -force $name $name.old }`,
  ]
}

/** A partition cannot stay a black box, so an idle one gets a LUT on each port. */
const fillPartitions = (script: Script, { variants, idle }: Configuration): string[] => [
  ...variants.map(
    ({ id, partition }) => `read_checkpoint -cell ${cellOf(script, partition)} ${checkpoint(id)}`,
  ),
  ...idle.map((partition) => `update_design -cells ${cellOf(script, partition)} -buffer_ports`),
]

const placeAndRoute = ({ name }: Configuration): string[] => [
  `report_drc -checks [get_drc_checks HDPR*] -file ${result(`${name}_drc.rpt`)}`,
  'opt_design',
  'place_design',
  'route_design',
  `report_utilization -file ${result(`${name}_utilization.rpt`)}`,
  `report_timing_summary -warn_on_violation -file ${result(`${name}_timing.rpt`)}`,
  `write_checkpoint -force ${checkpoint(name)}`,
  `lappend record {*}[refab_check_timing ${name} ${result(`${name}_timing.rpt`)} $accept_timing]`,
]

/** Scoped constraints come last, since they ask for the clocks that the others create. */
const firstImplementation = (script: Script, first: Configuration, { floorplan }: Design): string[] => [
  '# The first configuration places and routes the static design, which is then locked.',
  `open_checkpoint ${checkpoint(script.staticDesign.name)}`,
  ...script.constraints.map((file) => `read_xdc [list ${pathWord(script, file)}]`),
  'foreach name $user_constraints { read_xdc [list $name] }',
  ...script.scopedConstraints.map(
    ({ module, file }) => `read_xdc -ref ${tclWord(module)} [list ${tclWord(file)}]`,
  ),
  '# Every input has now been read, so none may have changed meanwhile. But Vivado itself rewrites the files of IP.',
  'set record [refab_check_inputs $inputs *.xci*]',
  ...fillPartitions(script, first),
  `refab_check_pins ${result('pins_drc.rpt')}`,
  ...placeAndRoute(first),
  ...floorplan.partitions.map((partition) => `update_design -cells ${cellOf(script, partition)} -black_box`),
  'lock_design -level routing',
  `write_checkpoint -force ${checkpoint('static_routed')}`,
  'close_project',
]

/** A full bitstream's .ll file has the offsets of the whole device, and serves for each partial of its configuration. */
function bitstreams(script: Script, configuration: Configuration): string[] {
  const { name, variants } = configuration
  const full = configuration === script.configurations[0] ? 'static' : name
  return [
    `open_checkpoint ${checkpoint(name)}`,
    `write_bitstream -force -no_partial_bitfile -logic_location_file ${result(`${full}.bit`)}`,
    `refab_extract_registers ${result(`${full}.ll`)} ${result(`${full}_registers.ll`)}`,
    ...variants.flatMap(({ id, partition }) => [
      `write_bitstream -force -cell ${cellOf(script, partition)} ${result(`${id}.bit`)}`,
      `lappend record {partial ${id} ${full}_registers}`,
    ]),
    'close_project',
  ]
}

function recording({ inputs }: Script): string[] {
  const { checksum, name } = inputs.find(({ origin }) => origin === 'settings')!
  return [
    '# By this record, Refab picks up the results and knows when they are stale.',
    `lappend record {settings ${checksum} ${name}}`,
    `set channel [open ${RECORD_FILE} w]`,
    'fconfigure $channel -encoding utf-8',
    'puts $channel [join $record \\n]',
    'close $channel',
  ]
}

export async function vivadoScriptStage(
  folder: Folder,
  design: Design,
  generated: GeneratedDesign,
  toProject: string,
): Promise<StageOutput> {
  const script = { ...(await planDfx(folder, design, generated)), toProject }
  const [first, ...others] = script.configurations as [Configuration, ...Configuration[]]
  const procedures = await readFile(installedPath('resources', 'vivado', 'procedures.tcl'), 'utf8')
  const further = others.map(({ name }) => checkpoint(name)).join(' ')
  const blocks = [
    [
      '# Generated by Refab. Run: vivado -mode batch -source dfx.tcl [-tclargs [--accept-timing] MORE.xdc ...]',
    ],
    procedures.trimEnd().split(/\r?\n/),
    preamble(script, design),
    ...[script.staticDesign, ...script.modules].map((unit) => synthesis(script, unit)),
    firstImplementation(script, first, design),
    ...others.map((each) => [
      `open_checkpoint ${checkpoint('static_routed')}`,
      ...fillPartitions(script, each),
      ...placeAndRoute(each),
      'close_project',
    ]),
    others.length > 0
      ? [
          '# This stops the script if the static design differs between configurations.',
          `pr_verify -full_check -initial ${checkpoint(first.name)} -additional {${further}}`,
        ]
      : [],
    ...script.configurations.map((each) => bitstreams(script, each)),
    recording(script),
  ]
  const paragraphs = blocks.filter((block) => block.length > 0).map((block) => `${block.join('\n')}\n`)
  return { files: new Map([['dfx.tcl', paragraphs.join('\n')]]) }
}
