require_sources $sources
require $constraints
foreach path $sources { read_verilog $path }
read_xdc $constraints
synth_design -top $top -part $part
implement
write_reports reports/board
write_checkpoint -force reports/board/$design.dcp
require_timing reports/board

file mkdir $results
set start [pwd]
cd $results
write_bitstream -force $design.bit
cd $start
foreach report {utilization timing} { deliver reports/board/$report.rpt ${design}_$report.rpt }
puts "Done: $results/$design.bit. Load it with: vivado -mode batch -source [pwd]/program.tcl"
