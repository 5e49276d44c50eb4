# Stands in for Vivado under tclsh. It prints each command, and fails where UG909's flow would: on an option that UG835
# does not have, a file that is not there or is read as another kind, a macro that nothing defines, a cell that is not
# in the design, a black box at placement, a second configuration against unlocked static logic, a bitstream before
# pr_verify or with a port that has no pin.
#
# By convention, a module of the user's is named core_*, and one from IP or a netlist ext_*. The environment injects
# faults: FAIL_VERIFY, MISS_TIMING (a configuration's module and a check, as in "core_a setup") and DURING (a command
# and a script to run at its first use).
set design {}
set project {}
set verified {}
set violations {}

proc option {name words} { lindex $words [expr {[lsearch -exact $words $name] + 1}] }
proc has {name words} { expr {$name in $words} }
proc need {condition message} { if {![uplevel 1 [list expr $condition]]} { error $message } }
proc slurp {path} { set file [open $path]; set text [read $file]; close $file; return $text }
proc spill {path text} { set file [open $path w]; puts -nonewline $file $text; close $file }
proc enter {name options words} {
  puts [list $name {*}$words]
  foreach word $words { need {![string match {-[a-z]*} $word] || $word in $options} "$name has no option $word" }
  if {[info exists ::env(DURING)] && [lindex $::env(DURING) 0] eq $name} {
    eval [lindex $::env(DURING) 1]
    unset ::env(DURING)
  }
}
proc command {name options body} {
  proc $name args "enter $name {$options} \$args; global design project verified violations; $body"
}
proc stage {from to} {
  need {[dict get $::design stage] eq $from} "$to needs a design that is $from"
  dict set ::design stage $to
}

command create_project {-in_memory -part} {
  need {$design eq {}} "a design is still open"
  set project [dict create text {} headers {} linked {} ip {} files {}]
}
command close_project {} { set design {} }
command set_msg_config {-id -new_severity} {}

proc add_file {path extensions} {
  need {[file extension $path] in $extensions} "$path is read as another kind of file"
  dict lappend ::project files [file normalize $path]
  return [slurp $path]
}
command read_verilog -sv {
  foreach path [lindex $args end] {
    set text [add_file $path {.v .sv .vh .svh}]
    need {[has -sv $args] || ![string match *always_ff* $text]} "$path is SystemVerilog"
    # A file that lies beside the source is found there. Any other is left for synth_design to look for.
    foreach {whole name} [regexp -all -inline {(?:`include |readmemh\()"([^"]+)"} $text] {
      if {[file isfile [file join [file dirname $path] $name]]} { set text [string map [list $whole {}] $text] }
    }
    if {[string match *vh $path]} {
      dict set project headers [file normalize $path] $text
    } else {
      dict append project text $text\n
    }
  }
}
command read_vhdl -vhdl2008 {
  foreach path [lindex $args end] {
    set text [add_file $path {.vhd .vhdl}]
    if {[has -vhdl2008 $args]} {
      need {![string match {*shared variable*} $text]} "$path is not VHDL-2008"
    } else {
      need {![string match {*process (all)*} $text]} "$path is not VHDL-93"
    }
    foreach {_ name} [regexp -all -inline {entity (\w+) is} $text] { dict append project text "module $name; endmodule\n" }
  }
}
command read_mem {} { add_file [lindex $args end 0] .mem }
command read_edif {} { dict lappend project linked [add_file [lindex $args end 0] {.edf .edif .edn}] }
command read_ip {} {
  add_file [lindex $args end 0] .xci
  dict set project ip [file normalize [lindex $args end 0]] nested
}
command generate_target {} {
  set path [lindex $args end 0]
  spill $path "[slurp $path] generated"
  if {[dict get $project ip $path] eq "global"} { dict lappend project linked [file rootname [file tail $path]] }
}
proc get_files {patterns} {
  set found [lmap path [dict get $::project files] {
    if {$path ni $patterns && [file tail $path] ni $patterns} continue
    set path
  }]
  need {[llength $found] > 0} "no file matches $patterns"
  return $found
}

# By path, the module of each instance below `name`.
proc instances {modules name prefix} {
  set found {}
  foreach other [dict keys $modules] {
    set pattern "\\m$other\\M\\s*(?:#\\s*\\(\[^;\]*\\))?\\s*(\\w+)\\s*\\("
    foreach {_ instance} [regexp -all -inline $pattern [dict get $modules $name]] {
      lappend found $prefix$instance $other {*}[instances $modules $other $prefix$instance/]
    }
  }
  return $found
}
command synth_design {-part -top -mode -include_dirs -generic} {
  set top [option -top $args]
  regsub -all -line {//.*} [dict get $project text] {} sources
  set modules {}
  foreach {_ name body} [regexp -all -inline {\mmodule\s+?(\w+)\M(.*?)endmodule} $sources] { dict set modules $name $body }
  need {[dict exists $modules $top]} "no source defines $top"
  foreach {_ path} [regexp -all -inline {`include "([^"]+)"} $sources] {
    need {[file isfile [file join [lindex [option -include_dirs $args] 0] $path]]} "cannot include $path"
  }
  foreach {_ path} [regexp -all -inline {readmemh\("([^"]+)"} $sources] { need {[file isfile $path]} "cannot open $path" }
  foreach {_ macro} [regexp -all -inline {`([A-Z]\w*)} $sources] {
    need {[string match "*`define $macro*" $sources]} "the macro $macro is not defined"
  }
  set cells {}
  set core {}
  set hierarchy {}
  if {[has out_of_context $args]} {
    regexp {module\s+(core_\w+)} $sources -> core
  } else {
    set hierarchy [instances $modules $top {}]
    dict for {path name} $hierarchy { if {[string match partition_* $name]} { dict set cells $path black } }
  }
  set missing [lmap name [regexp -all -inline {\mext_\w+} $sources] {
    if {$name in [dict get $project linked]} continue
    set name
  }]
  set ports [lmap {_ port} [regexp -all -inline {\m(?:input|output|inout)\s+(?:wire|reg)?\s*(?:\[[^\]]*\])?\s*(\w+)} \
    [dict get $modules $top]] { set port }]
  set design [dict create top $top core $core cells $cells stage linked locked 0 marked {} sized {} missing $missing \
    hierarchy $hierarchy ports $ports PACKAGE_PIN {} IOSTANDARD {}]
}
command write_checkpoint -force { spill [lindex $args end] $design }
command open_checkpoint {} {
  need {$design eq {}} "a design is still open"
  set design [dict replace [slurp [lindex $args end]] file [lindex $args end]]
}
command read_xdc -ref {
  if {[has -ref $args]} {
    need {[option -ref $args] in [dict values [dict get $design hierarchy]]} "no cell is a [option -ref $args]"
  }
  foreach path [lindex $args end] {
    need {[has -ref $args] || ![string match {*get_pins port/TCK*} [slurp $path]]} "$path matches nothing at the top"
    uplevel #0 [list source $path]
  }
}
command read_checkpoint -cell {
  if {![has -cell $args]} { return [dict lappend project linked [add_file [lindex $args end] .dcp]] }
  set cell [option -cell $args]
  set module [slurp [lindex $args end]]
  need {[dict get $design cells $cell] eq "black"} "$cell is not a black box"
  need {[dict get $module top] eq [file tail $cell]} "the module was synthesised for another partition"
  dict set design cells $cell [dict get $module core]
  dict set design stage linked
}
command update_design {-cells -buffer_ports -black_box} {
  set cell [option -cells $args]
  need {([dict get $design cells $cell] eq "black") == [has -buffer_ports $args]} "$cell is in the wrong state"
  dict set design cells $cell [expr {[has -black_box $args] ? "black" : "grey"}]
}
command opt_design {} {
  need {[dict get $design missing] eq {}} "[dict get $design missing] is a black box"
  dict for {cell filling} [dict get $design cells] {
    need {$filling ne "black"} "$cell is a black box"
    need {$cell in [dict get $design marked]} "$cell is not reconfigurable"
    need {$cell in [dict get $design sized]} "$cell has no pblock"
  }
  need {![dict exists $design static] || [dict get $design locked]} "the static design is not locked"
  stage linked optimised
}
command place_design {} { stage optimised placed }
command route_design {} {
  stage placed routed
  if {![dict exists $design static]} { dict set design static [info cmdcount] }
}
command lock_design -level {
  need {[lsort -unique [dict values [dict get $design cells]]] in {black {}}} "a module would be locked too"
  dict set design locked 1
}
command pr_verify {-full_check -initial -additional} {
  need {![info exists ::env(FAIL_VERIFY)]} "the configurations differ"
  set verified [list [option -initial $args] {*}[option -additional $args]]
  foreach path $verified { dict set statics [dict get [slurp $path] static] 1 }
  need {[dict size $statics] == 1} "the static designs differ"
}

proc pin_violations {} {
  set found {}
  foreach {check property} {UCIO-1 PACKAGE_PIN NSTD-1 IOSTANDARD} {
    foreach port [dict get $::design ports] {
      if {$port ni [dict get $::design $property]} { dict set found $check#1 1 }
    }
  }
  return [dict keys $found]
}
proc matching {names patterns} {
  lmap name $names { if {[lmap pattern $patterns { if {![string match $pattern $name]} continue; list 1 }] eq {}} continue; set name }
}
command report_drc {-checks -file} { set violations [matching [pin_violations] [lmap check [option -checks $args] { string cat $check * }]] }
command get_drc_violations -quiet { matching $violations [lindex $args end] }
command get_timing_paths {-quiet -setup -hold -max_paths -slack_lesser_than} {
  stage routed routed
  if {![info exists ::env(MISS_TIMING)]} return
  lassign $::env(MISS_TIMING) core check
  if {$core in [dict values [dict get $design cells]] && [has -$check $args]} { return path }
}
proc get_property {name object} { return [dict get {SLACK {path -0.412}} $name $object] }

command write_bitstream {-force -cell -no_partial_bitfile -logic_location_file} {
  stage routed routed
  need {[pin_violations] eq {}} "write_bitstream fails the checks [pin_violations]"
  set configurations [llength [glob [file dirname [dict get $design file]]/configuration_*.dcp]]
  need {$configurations == 1 || [dict get $design file] in $verified} "this configuration is not verified"
  spill [lindex $args end] [expr {[has -cell $args] ? [dict get $design cells [option -cell $args]] : "full"}]
  if {[has -logic_location_file $args]} {
    spill [file rootname [lindex $args end]].ll "Bit Latch=AQ Net=[dict values [dict get $design cells]]\nBit Ram=B:BIT0\n"
  }
}

proc set_property {args} {
  set objects [lindex $args end]
  set pairs [expr {[lindex $args 0] eq "-dict" ? [lindex $args 1] : [lrange $args 0 1]}]
  foreach {name value} $pairs {
    switch -- $name {
      HD.RECONFIGURABLE { dict lappend ::design marked {*}$objects }
      PACKAGE_PIN - IOSTANDARD { dict lappend ::design $name {*}$objects }
      IS_GLOBAL_INCLUDE {
        set headers [dict get $::project headers]
        if {[dict exists $headers [lindex $objects 0]]} { dict append ::project text [dict get $headers [lindex $objects 0]]\n }
      }
      GENERATE_SYNTH_CHECKPOINT { if {!$value} { dict set ::project ip [lindex $objects 0] global } }
    }
  }
}
proc add_cells_to_pblock {pblock args} { dict lappend ::design sized {*}$args }
proc get_ports {args} { matching [dict get $::design ports] [regsub -all {\[[^\]]*\]} [lindex $args end] {}] }
proc get_cells {args} { expr {[has IS_BLACKBOX $args] ? [dict get $::design missing] : [lindex $args end]} }
command report_utilization -file {}
command report_timing_summary {-warn_on_violation -file} {}
foreach name {
  get_pblocks get_drc_checks get_pins get_nets get_clocks current_design create_pblock resize_pblock create_clock
  create_generated_clock set_false_path set_max_delay set_multicycle_path set_clock_groups all_inputs all_outputs
} { proc $name args { lindex $args end } }

set script [lindex $argv 0]
set argv [lrange $argv 1 end]
source $script
