# The CRC-32 of a file without its carriage returns. Vivado long had Tcl 8.5, which has no zlib command.
proc refab_checksum {path} {
  if {![file isfile $path]} { error "$path does not exist." }
  set table [list]
  for {set index 0} {$index < 256} {incr index} {
    set entry $index
    for {set bit 0} {$bit < 8} {incr bit} { set entry [expr {($entry >> 1) ^ ($entry & 1 ? 0xedb88320 : 0)}] }
    lappend table $entry
  }
  set crc 0xffffffff
  set channel [open $path rb]
  while {![eof $channel]} {
    binary scan [string map [list \r {}] [read $channel 65536]] cu* bytes
    foreach byte $bytes { set crc [expr {[lindex $table [expr {($crc ^ $byte) & 255}]] ^ ($crc >> 8)}] }
  }
  close $channel
  return [format %08x [expr {$crc ^ 0xffffffff}]]
}

# Gives a line of the record for each input. Only those whose paths match `rewritten` may have changed.
proc refab_check_inputs {inputs {rewritten {}}} {
  set lines [list]
  foreach {origin expected name path} $inputs {
    set found [refab_checksum $path]
    if {$found ne $expected && ![string match -nocase $rewritten $path]} {
      error "$name has changed since this script was written or started. Run refab build, and then this script again."
    }
    lappend lines "$origin $found $name"
  }
  return $lines
}

# Vivado leaves a module that it cannot link as a black box, and read_checkpoint -cell cannot fill that later (UG909).
proc refab_check_linked {name} {
  set cells [get_cells -quiet -hierarchical -filter IS_BLACKBOX]
  if {[llength $cells] > 0} {
    error "$name has no logic for [join $cells {, }]. Add the source or netlist of each to the module's sources."
  }
}

# write_bitstream makes these two checks too, but only after every configuration has been routed.
proc refab_check_pins {report} {
  report_drc -checks [get_drc_checks {NSTD-1 UCIO-1}] -file $report
  if {[llength [get_drc_violations -quiet {NSTD-1* UCIO-1*}]] > 0} {
    error "Some ports have no PACKAGE_PIN or no IOSTANDARD: [file normalize $report] names them. Give them pins\
      under system.pins in refab.yaml, or in an XDC file under system.constraints."
  }
}

# Gives a line of the record for each kind of check that fails, if that is accepted.
proc refab_check_timing {name report accepted} {
  set lines [list]
  foreach {check remedy} {setup "Lower bus.clockMHz in refab.yaml and build again" hold "Check the clocks' constraints"} {
    set paths [get_timing_paths -quiet -$check -max_paths 1 -slack_lesser_than 0]
    if {[llength $paths] == 0} continue
    set slack [get_property SLACK $paths]
    if {!$accepted} {
      error "$name misses its $check time, with a slack of $slack ns, so no bitstream is written: see\
        [file normalize $report]. $remedy, or accept that with -tclargs --accept-timing."
    }
    lappend lines "missed-timing $name $check $slack"
  }
  return $lines
}

# An .ll file has a line for every bit of every memory, which can come to hundreds of megabytes. A run needs the rest.
proc refab_extract_registers {whole registers} {
  if {![file isfile $whole]} return
  set from [open $whole]
  set to [open $registers w]
  while {[gets $from line] >= 0} { if {![regexp { R[ao]m=} $line]} { puts $to $line } }
  close $from
  close $to
}
