//! The manual's examples, run as they stand.
//!
//! In a `console` block, a line that starts with `$ ` is a command, and the lines after it are its
//! standard output and then its standard error. A `text file=NAME` block is a file, which the
//! paragraph above it must name, since no reader sees the `file=`.

use std::path::Path;
use std::process::Command;

use crate::support::{PROGRAM, Sandbox};

fn run(line: &str, folder: &Sandbox) -> String {
    let path = format!(
        "{}:{}",
        Path::new(PROGRAM).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut command = Command::new("sh");
    let output = command
        .args(["-c", line])
        .current_dir(folder.path(""))
        .env("PATH", path)
        .env("BANG_HOME", folder.path("home"))
        .output()
        .unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn every_example_prints_what_its_page_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|page| page.unwrap().path())
        .chain([root.join("README.md")]);
    let mut examples = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), Sandbox::new());
        let parts: Vec<_> = text.split("\n```").collect();
        for [prose, block] in parts.as_chunks().0 {
            let (kind, body) = block.split_once('\n').unwrap_or_default();
            if let Some(name) = kind.strip_prefix("text file=") {
                let above = prose.trim_end().rsplit("\n\n").next().unwrap();
                let shown = name.trim_start_matches("home/");
                assert!(above.contains(shown), "{}: {name} is not named", page.display());
                if let Ok(own) = std::fs::read_to_string(root.join("examples").join(name)) {
                    assert_eq!(own.trim_end(), body, "{}: {name}", page.display());
                }
                folder.write(name, format!("{body}\n"));
            }
            for example in format!("\n{body}").split("\n$ ").skip(1).filter(|_| kind == "console") {
                let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
                assert_eq!(
                    run(line, &folder).trim_end(),
                    expected.trim_end(),
                    "{}: {line}",
                    page.display()
                );
                examples += 1;
            }
        }
    }
    assert!(examples > 20);
}
