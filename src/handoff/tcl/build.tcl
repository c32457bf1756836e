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
write_bitstream -force $results/$design.bit
report_utilization -file $results/${design}_utilization.rpt
report_timing_summary -file $results/${design}_timing.rpt
puts "Done: $results/$design.bit. Load it with: vivado -mode batch -source [pwd]/program.tcl"
