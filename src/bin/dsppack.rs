//! The `dsppack` command.

fn main() -> std::process::ExitCode {
    dsp_packing::cli::main(std::env::args_os())
}
