set bitstream [file join $caller [argument *.bit $results/$design.bit]]
if {![file isfile $bitstream]} { fail "$bitstream is missing: run build.tcl first" }

open_hw_manager
connect_hw_server
if {[catch open_hw_target why]} { fail "no board answers: is it on, and its USB cable in J164? ($why)" }
set device [lindex [get_hw_devices -quiet xczu7*] 0]
if {$device eq ""} { fail "the JTAG chain holds no XCZU7EV, but: [get_hw_devices]" }
current_hw_device $device
refresh_hw_device -update_hw_probes false $device
set_property PROGRAM.FILE $bitstream $device
program_hw_devices $device
close_hw_manager
puts "Done. LED 0 blinks, and LED 2 lights if the self-test passed."
