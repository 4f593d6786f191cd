//! Text as people save it and paste it.

use std::borrow::Cow;
use std::collections::BTreeSet;

#[cfg(feature = "program")]
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

#[cfg(feature = "program")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unreadable {
    #[error("it is a binary file, not text")]
    Binary,
    #[error("it is UTF-16 text that is cut short or damaged")]
    BrokenUtf16,
}

/// What was made of the bytes that are not UTF-8, each with its line, counted from 1. Their real
/// code page cannot be known.
pub(crate) type Guesses = BTreeSet<(usize, char)>;

/// A file's text, with `\n` for every kind of line end.
#[cfg(feature = "program")]
#[derive(Default)]
pub(crate) struct Decoded {
    pub text: String,
    pub guessed: Guesses,
}

#[cfg(feature = "program")]
pub(crate) fn decode(bytes: &[u8]) -> Result<Decoded, Unreadable> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    let (mut guessed, mut line) = (Guesses::new(), 1);
    let text = if encoding == UTF_8 {
        let mut text = String::with_capacity(bytes.len());
        // Only the stray bytes are Windows-1252, so a `λ` elsewhere in the file survives.
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            let (stray, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
            if !stray.is_empty() {
                line += unify_line_ends(chunk.valid()).matches('\n').count();
                guessed.extend(stray.chars().map(|guess| (line, guess)));
            }
            text.push_str(&stray);
        }
        text
    } else {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.ok_or(if mark == 0 { Unreadable::Binary } else { Unreadable::BrokenUtf16 })?
            .into_owned()
    };
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let controls = without_colours(&text).bytes().filter(is_control).count();
    if text.contains('\0') || controls >= 8.max(text.len() / 12) {
        return Err(Unreadable::Binary);
    }
    Ok(Decoded { text: unify_line_ends(text.trim_end_matches('\x1a')), guessed })
}

/// UTF-16 without a byte-order mark shows as zeros in every other byte.
#[cfg(feature = "program")]
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |these: usize, others: usize| these * 6 > bytes.len() && others * 8 < these;
    match (zeros(0), zeros(1)) {
        (even, odd) if mostly(odd, even) => UTF_16LE,
        (even, odd) if mostly(even, odd) => UTF_16BE,
        _ => UTF_8,
    }
}

fn unify_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Takes out the codes with which a terminal's output is coloured, and no other escape sequence.
fn without_colours(text: &str) -> Cow<'_, str> {
    const START: &str = "\x1b[";
    let Some((first, rest)) = text.split_once(START) else { return text.into() };
    let mut plain = first.to_owned();
    for piece in rest.split(START) {
        let after_numbers =
            piece.trim_start_matches(|c: char| c.is_ascii_digit() || ";:".contains(c));
        // `grep --color` follows each `m` code with a `K` code.
        match after_numbers.strip_prefix(['m', 'K']) {
            Some(text) => plain.push_str(text),
            None => plain.extend([START, piece]),
        }
    }
    plain.into()
}

/// Replaces what only looks like plain text: colour codes, odd spaces, invisible marks, decomposed
/// accents, and the letters and quotes of a PDF.
pub(crate) fn tidy(text: &str) -> String {
    let text = unify_line_ends(&without_colours(text));
    if text.is_ascii() {
        return text.replace(['\x0b', '\x0c'], " ");
    }
    let plain = text.chars().filter_map(|c| match c {
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '’' | 'ʼ' => Some('\''),
        '∆' => Some('Δ'),
        '⟦' => Some('['),
        '⟧' => Some(']'),
        '\u{1d400}'..='\u{1d7ff}' | 'ℎ' => c.nfkc().next(),
        '\t' | '\n' => Some(c),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    });
    plain.nfc().collect()
}

/// Spells out the characters that would act on a terminal instead of showing.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    let acts =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(acts) {
        return text.into();
    }
    let mut shown = String::new();
    for c in text.chars() {
        match c {
            '\t' => shown.push(' '),
            _ if acts(c) => shown.extend(c.escape_default()),
            _ => shown.push(c),
        }
    }
    shown.into()
}
