# The versions of IP cores change with Vivado's, so each is looked up.
proc add_ip {kind name settings} {
    set found [lsort -dictionary [get_ipdefs -quiet xilinx.com:ip:$kind:*]]
    if {![llength $found]} { fail "this Vivado has no IP core $kind" }
    create_bd_cell -type ip -vlnv [lindex $found end] $name
    configure $name $settings
}

proc configure {name settings} {
    set properties {}
    foreach {key value} $settings { lappend properties CONFIG.$key $value }
    if {[llength $properties]} { set_property -dict $properties [get_bd_cells $name] }
}

proc deliver {path name} {
    file mkdir $::results/$::design
    file copy -force $path $::results/$::design/$name
}

proc bus {from to} { connect_bd_intf_net [get_bd_intf_pins $from] [get_bd_intf_pins $to] }

proc net {from targets} {
    foreach to $targets { connect_bd_net [get_bd_pins $from] [get_bd_pins $to] }
}

# The settings of a DMA's channel mm2s or s2mm, whose stream is {port bits} or empty.
# Its memory side is at least 32 bits wide, and no narrower than its stream.
proc channel {name interface stream} {
    if {![llength $stream]} { return [list c_include_$name 0] }
    set bits [lindex $stream 1]
    list c_m_axi_${name}_data_width [expr {max($bits, 32)}] c_${interface}_${name}_tdata_width $bits
}

# Gives a DMA's channel the next way to the memory.
proc to_memory {dma name} {
    bus $dma/M_AXI_[string toupper $name] memory/[format S%02d_AXI $::memory_ports]
    net processor/pl_clk0 $dma/m_axi_${name}_aclk
    incr ::memory_ports
}

# The processor divides its clock twice. These are the divisors that give no more than mhz.
proc divisors_for {mhz} {
    set ratio [expr {ceil($::source_mhz / ($mhz + 0.005))}]
    set second [expr {int(ceil($ratio / $::max_divisor))}]
    return [list [expr {int(ceil($ratio / $second))}] $second]
}

# Rounded up, since Vivado takes the nearest clock below what it is asked for.
proc clock_at_most {mhz} {
    lassign [divisors_for $mhz] first second
    return [format %.3f [expr {ceil(1000.0 * $::source_mhz / ($first * $second)) / 1000}]]
}

proc slower_clock {mhz} { return [retry_at [clock_at_most $mhz]] }

# The driver compares the board's clock with the one in layer.json.
proc deliver_description {} {
    set channel [open overlay/layer.json]
    regsub {"clock_mhz": [0-9.]+} [read $channel] "\"clock_mhz\": $::clock_mhz" text
    close $channel
    set channel [open $::results/$::design/layer.json w]
    puts -nonewline $channel $text
    close $channel
}

set clock_mhz [clock_at_most [clock_argument $clock_mhz 5 333.4]]
require_sources $sources
require {overlay/dsppack_driver.py overlay/layer.json}
set board [lindex [lsort -dictionary [get_board_parts -quiet $board_files]] end]
if {$board eq ""} { fail "this Vivado has no board files for the $board_title: install them from the Vivado Store" }
create_project -force overlay project -part $part
set_property board_part $board [current_project]
foreach path [concat $sources $memories] { add_files -norecurse $path }
update_compile_order -fileset sources_1

create_bd_design $block_design
add_ip zynq_ultra_ps_e processor {}
apply_bd_automation -rule xilinx.com:bd_rule:zynq_ultra_ps_e -config {apply_board_preset "1"} [get_bd_cells processor]
configure processor [list PSU__USE__M_AXI_GP0 1 PSU__USE__M_AXI_GP1 0 PSU__USE__M_AXI_GP2 0 PSU__USE__S_AXI_GP2 1 \
    PSU__CRL_APB__PL0_REF_CTRL__SRCSEL IOPLL PSU__CRL_APB__PL0_REF_CTRL__FREQMHZ $clock_mhz]
if {$sets_divisors} {
    lassign [divisors_for $clock_mhz] first second
    configure processor [list PSU__CRL_APB__PL0_REF_CTRL__DIVISOR0 $first PSU__CRL_APB__PL0_REF_CTRL__DIVISOR1 $second]
}
set channels 0
foreach {dma sent received} $dmas { incr channels [expr {([llength $sent] > 0) + ([llength $received] > 0)}] }
add_ip proc_sys_reset resetter {}
add_ip smartconnect control [list NUM_SI 1 NUM_MI [expr {[llength $dmas] / 3}]]
add_ip smartconnect memory [list NUM_SI $channels NUM_MI 1]
foreach {dma sent received} $dmas {
    add_ip axi_dma $dma [concat c_include_sg 0 c_sg_include_stscntrl_strm 0 c_sg_length_width $length_bits \
        [channel mm2s m_axis $sent] [channel s2mm s_axis $received]]
}
create_bd_cell -type module -reference $top layer

bus processor/M_AXI_HPM0_FPD control/S00_AXI
bus memory/M00_AXI processor/S_AXI_HP0_FPD
net processor/pl_resetn0 resetter/ext_reset_in
net processor/pl_clk0 {
    processor/maxihpm0_fpd_aclk processor/saxihp0_fpd_aclk resetter/slowest_sync_clk control/aclk memory/aclk layer/aclk
}
net resetter/peripheral_aresetn {control/aresetn memory/aresetn layer/aresetn}
set control_ports 0
set memory_ports 0
foreach {dma sent received} $dmas {
    bus control/[format M%02d_AXI $control_ports] $dma/S_AXI_LITE
    incr control_ports
    net processor/pl_clk0 $dma/s_axi_lite_aclk
    net resetter/peripheral_aresetn $dma/axi_resetn
    if {[llength $sent]} {
        to_memory $dma mm2s
        bus $dma/M_AXIS_MM2S layer/[lindex $sent 0]
    }
    if {[llength $received]} {
        to_memory $dma s2mm
        bus layer/[lindex $received 0] $dma/S_AXIS_S2MM
    }
}
assign_bd_address
validate_bd_design
save_bd_design

make_wrapper -top -import -files [get_files $block_design.bd]
set_property top ${block_design}_wrapper [current_fileset]
update_compile_order -fileset sources_1
launch_runs impl_1 -to_step write_bitstream -jobs 4
wait_on_run impl_1
if {[get_property PROGRESS [get_runs impl_1]] ne "100%"} { fail "the run failed: see the logs in project/overlay.runs" }
open_run impl_1
write_reports reports/board
require_timing reports/board $clock_mhz

set handoff [glob -nocomplain project/overlay.{gen,srcs}/sources_1/bd/$block_design/hw_handoff/$block_design.hwh]
if {![llength $handoff]} { fail "Vivado wrote no $block_design.hwh" }
deliver [lindex $handoff 0] $design.hwh
deliver project/overlay.runs/impl_1/${block_design}_wrapper.bit $design.bit
foreach path [glob overlay/*.{py,bin,onnx,tflite}] { deliver $path [file tail $path] }
deliver_description
foreach report {utilization timing} { deliver reports/board/$report.rpt $report.rpt }
puts "Done. Copy $results/$design to the board. There, after sudo -i, run: python3 dsppack_driver.py x.npy y.npy"
