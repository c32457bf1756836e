//! Puts a benchmark's figures into the docs.
#![allow(dead_code)] // Each benchmark uses a part.

#[path = "../../tests/support/mod.rs"]
mod shared;
pub use shared::*;

/// Measures one table and puts it between `<!-- name -->` and `<!-- /name -->` in a page of `docs/`.
///
/// `cargo bench -- NAME` measures only the tables whose names hold NAME. Outside `cargo bench` nothing runs.
pub fn table(page: &str, name: &str, header: &[&str], measure: impl FnOnce() -> Vec<Vec<String>>) {
    if !wanted(name) {
        return;
    }
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let head = [header.iter().map(|&cell| cell.into()).collect(), vec!["---".into(); header.len()]];
    let table: String = head.into_iter().chain(measure()).map(line).collect();
    println!("docs/{page}, {name}:\n{table}");
    let path = checkout("docs").join(page);
    let text = std::fs::read_to_string(&path).unwrap();
    let (open, close) = (format!("<!-- {name} -->\n"), format!("<!-- /{name} -->"));
    let (before, rest) = text.split_once(&open).unwrap_or_else(|| panic!("{page} lacks {open}"));
    let (_, after) = rest.split_once(&close).unwrap_or_else(|| panic!("{page} lacks {close}"));
    std::fs::write(path, format!("{before}{open}{table}{close}{after}")).unwrap();
}

/// Whether `cargo bench` asks for the table or picture with this name.
pub fn wanted(name: &str) -> bool {
    let (flags, filters): (Vec<String>, Vec<String>) = std::env::args().skip(1).partition(|word| word.starts_with('-'));
    flags.iter().any(|flag| flag == "--bench") && (filters.is_empty() || filters.iter().any(|filter| name.contains(filter)))
}
