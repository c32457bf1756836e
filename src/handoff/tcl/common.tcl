# Paths below are relative to this script, so it runs from any folder, and from one with spaces in its name.
set caller [pwd]
cd [file dirname [file normalize [info script]]]

proc fail {message} {
    puts "ERROR: $message"
    exit 1
}

# The first of the arguments after -tclargs that matches the pattern, or else the fallback.
proc argument {pattern fallback} {
    set given [expr {[info exists ::argv] ? [lsearch -inline $::argv $pattern] : ""}]
    return [expr {$given eq "" ? $fallback : $given}]
}

# The part that an argument names, or else the fallback. A design for a larger device has no fallback.
proc part_argument {fallback} {
    set part [argument x?*-* $fallback]
    if {$part eq ""} { fail "the design is larger than the XCZU7EV: name its device with -tclargs PART" }
    return $part
}

# The clock in MHz that an argument asks for, or else the fallback.
proc clock_argument {fallback least most} {
    set given [argument {[-0-9.]*} $fallback]
    if {![regexp -nocase {^([0-9]+\.?[0-9]*) *(mhz)?$} $given -> mhz] || $mhz < $least || $mhz > $most} {
        fail [format "the clock is %s: give a number of MHz from %.2f to %.2f" $given $least $most]
    }
    return [scan $mhz %f]
}

proc require {paths} {
    foreach path $paths {
        if {![file isfile $path]} { fail "$path is missing from [pwd]: export the design again" }
    }
}

# Should a source fill a memory from a file that is missing, Vivado would only warn, and build the design without
# the data.
proc require_sources {paths} {
    require $paths
    foreach path $paths {
        set channel [open $path]
        set text [read $channel]
        close $channel
        foreach {call memory} [regexp -all -inline {\$readmem[hb]\s*\(\s*"([^"]+)"} $text] { require [list $memory] }
    }
    set_msg_config -id {Synth 8-4445} -new_severity ERROR
}

proc implement {} {
    opt_design
    place_design
    phys_opt_design
    route_design
}

proc write_reports {folder} {
    file mkdir $folder
    report_utilization -file $folder/utilization.rpt
    report_timing_summary -file $folder/timing.rpt
    report_drc -file $folder/drc.rpt
}

# Vivado carries on after missed timing, so the worst slack is read. No slack at all means that nothing was timed.
proc worst_slack {type check folder} {
    catch {get_property SLACK [get_timing_paths -delay_type $type -max_paths 1]} slack
    if {![string is double -strict $slack]} { fail "no $check path was timed: see $folder/timing.rpt" }
    return $slack
}

# Each script has a proc slower_clock, which says how to build again at no more than some MHz.
proc require_timing {folder mhz} {
    set setup [worst_slack max setup $folder]
    if {$setup < 0} {
        set allowed [expr {floor(100 * 1000.0 / (1000.0 / $mhz - $setup)) / 100}]
        fail [format "the setup slack is %s ns at %.2f MHz, which allows %.2f MHz: see %s/timing.rpt. %s" \
            $setup $mhz $allowed $folder [slower_clock $allowed]]
    }
    set hold [worst_slack min hold $folder]
    if {$hold < 0} { fail "the hold slack is $hold ns, which no slower clock cures: see $folder/timing.rpt" }
    puts [format "At %.2f MHz the setup slack is %s ns, and the hold slack is %s ns." $mhz $setup $hold]
}

proc retry_at {mhz} {
    return [format "Try again with: vivado -mode batch -source \"%s/build.tcl\" -tclargs %.2f" [pwd] $mhz]
}
