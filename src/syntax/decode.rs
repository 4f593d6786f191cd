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
    #[error("it is a ZIP archive; unpack it, and give the folder or its files")]
    Archive,
    #[error(
        "it is {0}, not plain text; save or export it as a .txt file, or paste its text into one"
    )]
    Document(&'static str),
    #[error("it is a picture, not text; type what it shows into a .txt file")]
    Picture,
}

/// The kinds of file that people send for text, by their first bytes.
fn other_format(bytes: &[u8]) -> Option<Unreadable> {
    const HEAD: usize = 4096;
    let starts = |marks: &[&[u8]]| marks.iter().any(|mark| bytes.starts_with(mark));
    let names =
        |part: &[u8]| bytes[..bytes.len().min(HEAD)].windows(part.len()).any(|one| one == part);
    let is_zip = starts(&[b"PK\x03\x04", b"PK\x05\x06"]);
    Some(if starts(&[b"%PDF-"]) {
        Unreadable::Document("a PDF")
    } else if is_zip && (names(b"[Content_Types].xml") || names(b"word/"))
        || starts(&[b"\xd0\xcf\x11\xe0"])
    {
        Unreadable::Document("a Word file")
    } else if is_zip && names(b"opendocument") || starts(&[b"{\\rtf"]) {
        Unreadable::Document("a word processor's file")
    } else if is_zip {
        Unreadable::Archive
    } else if starts(&[b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"]) {
        Unreadable::Picture
    } else {
        return None;
    })
}

/// A file's text, with `\n` for every kind of line end. It is not tidied.
pub(crate) fn decode(name: String, bytes: &[u8]) -> Result<Source, Unreadable> {
    if let Some(format) = other_format(bytes) {
        return Err(format);
    }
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
