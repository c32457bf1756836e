proc slower_clock {mhz} { return "Export again with --clock-mhz $mhz" }

set part [part_argument $part]
require_sources $sources
require $constraints
foreach path $sources { read_verilog $path }
foreach path $memories { read_mem $path }
read_xdc -mode out_of_context $constraints
synth_design -top $top -part $part -mode out_of_context
implement
write_reports reports/ooc
write_checkpoint -force reports/ooc/$top.dcp
require_timing reports/ooc $clock_mhz
puts "Done. The reports are in [pwd]/reports/ooc."
