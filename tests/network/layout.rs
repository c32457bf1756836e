//! The source keeps its order: each part uses only the parts before it.

use crate::support::checkout;
use std::path::{Path, PathBuf};

const ORDER: [&str; 25] = [
    "failure",
    "files",
    "interrupt",
    "memo",
    "target",
    "model",
    "packing",
    "hdl",
    "dsp",
    "blocks",
    "stream",
    "layers",
    "network",
    "hardware",
    "board",
    "input",
    "report",
    "handoff",
    "components",
    "run",
    "project",
    "paper",
    "cli",
    "bin",
    "python",
];

/// The Rust files at or below `path`, without those that hold only tests.
fn sources(path: &Path) -> Vec<PathBuf> {
    if path.file_stem().is_some_and(|name| name == "tests") {
        return Vec::new();
    }
    if path.is_dir() {
        return std::fs::read_dir(path).unwrap().flat_map(|entry| sources(&entry.unwrap().path())).collect();
    }
    path.extension().filter(|ending| *ending == "rs").map(|_| path.to_owned()).into_iter().collect()
}

/// The words that follow `crate::` in a file's code, also within braces.
fn used_parts(text: &str) -> Vec<String> {
    let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: String = product.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let first_word = |path: &str| path.trim().chars().take_while(char::is_ascii_alphanumeric).collect::<String>();
    let parts_of = |rest: &str| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').map(first_word).collect(),
        None => vec![first_word(rest)],
    };
    code.split("crate::").skip(1).flat_map(parts_of).collect()
}

#[test]
fn each_part_uses_only_the_parts_before_it() {
    let place = |part: &str| ORDER.iter().position(|known| known.eq_ignore_ascii_case(part));
    let mut faults = Vec::new();
    for entry in std::fs::read_dir(checkout("src")).unwrap() {
        let path = entry.unwrap().path();
        let part = path.file_stem().unwrap().to_str().unwrap();
        if part == "lib" {
            continue;
        }
        let own = place(part).unwrap_or_else(|| panic!("{part} has no place in the order"));
        for file in sources(&path) {
            let used = used_parts(&std::fs::read_to_string(&file).unwrap());
            let later = used.iter().filter(|part| place(part).is_some_and(|place| place > own));
            faults.extend(later.map(|part| format!("{} uses {part}", file.display())));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
