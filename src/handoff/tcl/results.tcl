# Results go to bitstreams/ in the dsp-packing checkout that this export lies in, or else to bitstreams/ here.
proc results_folder {} {
    for {set folder [pwd]} {$folder ne [file dirname $folder]} {set folder [file dirname $folder]} {
        if {[file isfile $folder/bitstreams/README.md] && [file isfile $folder/constraints/zcu104.xdc]} {
            return $folder/bitstreams
        }
    }
    return [pwd]/bitstreams
}
set results [results_folder]

