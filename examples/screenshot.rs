//! Prints an SVG picture of the real screen.
//!
//!     cargo build && cargo run --example screenshot > docs/screen.svg
//!
//! The arguments, all optional, are a theme, `dark` or `light` for the terminal, and the keys.

#[path = "../tests/support/terminal.rs"]
mod terminal;

use std::time::Duration;

use terminal::Terminal;
use vt100::Color;

const SIZE: (u16, u16) = (84, 23);
/// A cell's width and height, and the margin, in pixels.
const CELL: (u32, u32) = (9, 18);
const MARGIN: u32 = 10;

fn colour(colour: Color, default: &str) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match colour {
        Color::Default => return default.into(),
        Color::Rgb(red, green, blue) => [red, green, blue],
        Color::Idx(grey @ 232..) => [8 + 10 * (grey - 232); 3],
        Color::Idx(cube @ 16..) => {
            [(cube - 16) / 36, (cube - 16) / 6 % 6, (cube - 16) % 6].map(level)
        }
        Color::Idx(basic) => [1, 2, 4].map(|bit| if basic & bit == 0 { 64 } else { 224 }),
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn main() {
    let argument = |index, default: &str| std::env::args().nth(index).unwrap_or(default.into());
    let (ink, paper) = if argument(2, "dark") == "light" {
        ("#202020", "#ffffff")
    } else {
        ("#d8dee9", "#1c2028")
    };
    let examples = std::env::current_exe().unwrap();
    let (program, home) =
        (examples.ancestors().nth(2).unwrap().join("bang"), tempfile::TempDir::new().unwrap());
    let mut terminal = Terminal::start(
        terminal::command(&program, home.path(), &["--theme", &argument(1, "default")]),
        SIZE,
    );
    terminal.expect("Redexes").send(&argument(3, "  1 uu2 uu")).drain(Duration::from_millis(700));

    let (width, height) =
        (u32::from(SIZE.0) * CELL.0 + 2 * MARGIN, u32::from(SIZE.1) * CELL.1 + 2 * MARGIN);
    let (screen, mut grounds, mut texts) = (terminal.parser.screen(), String::new(), String::new());
    let page = colour(screen.cell(0, 0).unwrap().bgcolor(), paper);
    for (row, column) in (0..SIZE.1).flat_map(|row| (0..SIZE.0).map(move |column| (row, column))) {
        let (cell, x, y) = (
            screen.cell(row, column).unwrap(),
            MARGIN + u32::from(column) * CELL.0,
            MARGIN + u32::from(row) * CELL.1,
        );
        let mut colours = [colour(cell.fgcolor(), ink), colour(cell.bgcolor(), paper)];
        colours.rotate_left(cell.inverse().into());
        let [fill, ground] = colours;
        if ground != page {
            grounds += &format!(
                r#"<rect x="{x}" y="{y}" width="{}" height="{}" fill="{ground}"/>"#,
                CELL.0, CELL.1
            );
        }
        let marks = [
            (cell.bold(), r#" font-weight="bold""#),
            (cell.italic(), r#" font-style="italic""#),
            (cell.underline(), r#" text-decoration="underline""#),
            (cell.dim(), r#" opacity=".6""#),
        ];
        let marks: String =
            marks.into_iter().filter_map(|(holds, mark)| holds.then_some(mark)).collect();
        let text = cell.contents().trim().replace('&', "&amp;").replace('<', "&lt;");
        if !text.is_empty() {
            texts +=
                &format!("<text x=\"{x}\" y=\"{}\" fill=\"{fill}\"{marks}>{text}</text>\n", y + 14);
        }
    }
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15">"#
    );
    println!(
        r#"<rect width="100%" height="100%" rx="8" fill="{page}"/><g shape-rendering="crispEdges">{grounds}</g>"#
    );
    println!("{texts}</svg>");
}
