//! The escape codes that take the page's terminal from one frame to the next.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Position;
use ratatui::style::{Color, Modifier};

const MODIFIERS: [(Modifier, &str); 6] = [
    (Modifier::BOLD, ";1"),
    (Modifier::DIM, ";2"),
    (Modifier::ITALIC, ";3"),
    (Modifier::UNDERLINED, ";4"),
    (Modifier::REVERSED, ";7"),
    (Modifier::CROSSED_OUT, ";9"),
];
#[rustfmt::skip]
const NAMED: [Color; 16] = [
    Color::Black, Color::Red, Color::Green, Color::Yellow, Color::Blue, Color::Magenta, Color::Cyan, Color::Gray,
    Color::DarkGray, Color::LightRed, Color::LightGreen, Color::LightYellow, Color::LightBlue, Color::LightMagenta,
    Color::LightCyan, Color::White,
];

pub(super) fn codes(old: &Buffer, new: &Buffer, cursor: Option<Position>) -> String {
    let (blank, is_resized) = (Buffer::empty(new.area), old.area != new.area);
    // The last column must not wrap.
    let mut codes = String::from(if is_resized { "\x1b[0m\x1b[2J\x1b[?7l" } else { "" });
    let (mut next, mut last_style) = (None, String::new());
    for (x, y, cell) in (if is_resized { &blank } else { old }).diff(new) {
        if next != Some((x, y)) {
            codes += &moving_to(Position::new(x, y));
        }
        let style = style_of(cell);
        if style != last_style {
            codes += &style;
            last_style = style;
        }
        codes.extend(cell.symbol().chars().filter(|c| !c.is_control()));
        // The terminal may differ from us about the width of any other sign.
        next = cell.symbol().is_ascii().then_some((x + 1, y));
    }
    codes + &cursor.map_or("\x1b[?25l".into(), |cursor| moving_to(cursor) + "\x1b[?25h")
}

fn moving_to(Position { x, y }: Position) -> String {
    format!("\x1b[{};{}H", y + 1, x + 1)
}

fn style_of(cell: &Cell) -> String {
    let modifiers = MODIFIERS.iter().filter(|(modifier, _)| cell.modifier.contains(*modifier));
    let modifiers: String = modifiers.map(|(_, code)| *code).collect();
    format!("\x1b[0{modifiers}{}{}m", colour(38, cell.fg), colour(48, cell.bg))
}

fn colour(layer: u8, colour: Color) -> String {
    match colour {
        Color::Rgb(red, green, blue) => format!(";{layer};2;{red};{green};{blue}"),
        Color::Indexed(index) => format!(";{layer};5;{index}"),
        named => {
            let index = NAMED.iter().position(|&one| one == named);
            index.map(|index| format!(";{layer};5;{index}")).unwrap_or_default()
        }
    }
}
