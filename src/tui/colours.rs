//! The colours that a terminal promises, and the nearest of them to any other.

use ratatui::style::Color;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colours {
    None,
    Sixteen,
    Indexed,
    All,
}

/// Bit 0 of a colour's number is red, bit 1 green, bit 2 blue and bit 3 brightness.
#[rustfmt::skip]
const BASIC: [Color; 16] = [
    Color::Black, Color::Red, Color::Green, Color::Yellow, Color::Blue, Color::Magenta, Color::Cyan, Color::Gray,
    Color::DarkGray, Color::LightRed, Color::LightGreen, Color::LightYellow, Color::LightBlue,
    Color::LightMagenta, Color::LightCyan, Color::White,
];

impl Colours {
    pub(super) fn nearest(self, colour: Color) -> Color {
        match (self, colour) {
            (Self::Indexed, Color::Rgb(red, green, blue)) => {
                let distance = |&index: &u8| {
                    let channels = rgb(index).into_iter().zip([red, green, blue]);
                    channels
                        .map(|(own, wanted)| u32::from(own.abs_diff(wanted)).pow(2))
                        .sum::<u32>()
                };
                (16..=u8::MAX).min_by_key(distance).map_or(colour, Color::Indexed)
            }
            (Self::Sixteen, Color::Rgb(red, green, blue)) => basic([red, green, blue]),
            (Self::Sixteen, Color::Indexed(index)) => {
                BASIC.get(usize::from(index)).copied().unwrap_or_else(|| basic(rgb(index)))
            }
            _ => colour,
        }
    }
}

/// From 16 on, the indexes are a cube with six levels a side, and then 24 greys.
fn rgb(index: u8) -> [u8; 3] {
    const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    match index.checked_sub(232) {
        Some(grey) => [8 + 10 * grey; 3],
        None => [36, 6, 1].map(|step| LEVELS[usize::from((index - 16) / step % 6)]),
    }
}

/// By hue, since by distance every pale colour would be grey.
fn basic(channels: [u8; 3]) -> Color {
    const LEAST_SATURATION: u32 = 56;
    const BRIGHT: u32 = 210;
    let [red, green, blue] = channels.map(u32::from);
    let (low, high) = (red.min(green).min(blue), red.max(green).max(blue));
    if high - low < LEAST_SATURATION {
        return match low.midpoint(high) {
            ..80 => Color::Black,
            80..160 => Color::DarkGray,
            160..224 => Color::Gray,
            224.. => Color::White,
        };
    }
    let is_on = |channel: u32| usize::from(100 * (channel - low) > 65 * (high - low));
    BASIC[is_on(red) + 2 * is_on(green) + 4 * is_on(blue) + 8 * usize::from(high > BRIGHT)]
}

/// crossterm asks even for the sixteen colours by their indexes, which such a terminal may not read.
pub(super) fn with_basic_codes(frame: &str) -> String {
    let mut pieces = frame.split("\x1b[");
    let mut rewritten = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (codes, rest) =
            piece.split_at(piece.find(|c: char| !c.is_ascii_digit() && c != ';').unwrap_or(0));
        let (codes, mut basic): (Vec<_>, _) = (codes.split(';').collect(), Vec::new());
        let mut left = &codes[..];
        while let [code, after @ ..] = left {
            left = after;
            match (*code, after) {
                ("38" | "48", ["5", index, more @ ..])
                    if rest.starts_with('m')
                        && let Ok(index @ ..16) = index.parse::<u8>() =>
                {
                    let first =
                        if *code == "38" { 30 } else { 40 } + if index < 8 { 0 } else { 60 };
                    basic.push((first + index % 8).to_string());
                    left = more;
                }
                _ => basic.push(code.to_string()),
            }
        }
        rewritten.extend(["\x1b[", &basic.join(";"), rest]);
    }
    rewritten
}
