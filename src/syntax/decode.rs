//! From the bytes of a file, as people save it, to its text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Source;
use super::encoding::{Guesses, unify_line_ends, without_colours};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unreadable {
    #[error("it is a binary file, not text")]
    Binary,
    #[error("it is UTF-16 text that is cut short or damaged")]
    BrokenUtf16,
}

/// A file's text, with `\n` for every kind of line end. It is not tidied.
pub(crate) fn decode(name: String, bytes: &[u8]) -> Result<Source, Unreadable> {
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
    Ok(Source { name, text: unify_line_ends(text.trim_end_matches('\x1a')), guessed })
}

/// UTF-16 without a byte-order mark shows as zeros in every other byte.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |these: usize, others: usize| these * 6 > bytes.len() && others * 8 < these;
    match (zeros(0), zeros(1)) {
        (even, odd) if mostly(odd, even) => UTF_16LE,
        (even, odd) if mostly(even, odd) => UTF_16BE,
        _ => UTF_8,
    }
}
