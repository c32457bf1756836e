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

proc require {paths} {
    foreach path $paths {
        if {![file isfile $path]} { fail "$path is missing from [pwd]: export the design again" }
    }
}

# Memories are filled in the Verilog itself. Should a source read one from a file that is missing, Vivado
# would only warn, and build the design without the data.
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

# Vivado carries on after missed timing. No slack at all means that nothing was timed.
proc require_timing {folder} {
    foreach {type check} {max setup min hold} {
        catch {get_property SLACK [get_timing_paths -delay_type $type -max_paths 1]} slack
        if {![string is double -strict $slack]} { fail "no $check path was timed: see $folder/timing.rpt" }
        if {$slack < 0} { fail "the $check slack is $slack ns: see $folder/timing.rpt, and export with a lower --clock-mhz" }
        puts "The $check slack is $slack ns."
    }
}
