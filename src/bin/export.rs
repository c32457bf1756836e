//! `dsppack export` under a name of its own, for `cargo run --bin export`.

fn main() -> std::process::ExitCode {
    dsp_packing::cli::main(["dsppack".into(), "export".into()].into_iter().chain(std::env::args_os().skip(1)))
}
