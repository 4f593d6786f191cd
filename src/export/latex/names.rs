//! A user's name in math mode, whatever its script.

use unicode_normalization::UnicodeNormalization;

use crate::syntax::GREEK;
use crate::term::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Font {
    Variable,
    Definition,
}

#[rustfmt::skip]
const ACCENTS: &[(char, &str)] = &[
    ('\u{300}', "grave"), ('\u{301}', "acute"), ('\u{302}', "hat"), ('\u{303}', "tilde"), ('\u{304}', "bar"),
    ('\u{306}', "breve"), ('\u{307}', "dot"), ('\u{308}', "ddot"), ('\u{30a}', "mathring"), ('\u{30c}', "check"),
];

/// The small letters' places in the AMS Cyrillic font. Letters with accents are built from these.
#[rustfmt::skip]
const CYRILLIC: &[(char, u8)] = &[
    ('а', b'a'), ('б', b'b'), ('в', b'v'), ('г', b'g'), ('д', b'd'), ('е', b'e'), ('ж', 25), ('з', b'z'),
    ('и', b'i'), ('к', b'k'), ('л', b'l'), ('м', b'm'), ('н', b'n'), ('о', b'o'), ('п', b'p'), ('р', b'r'),
    ('с', b's'), ('т', b't'), ('у', b'u'), ('ф', b'f'), ('х', b'h'), ('ц', b'c'), ('ч', b'q'), ('ш', b'x'),
    ('щ', b'w'), ('ъ', 127), ('ы', b'y'), ('ь', 126), ('э', 11), ('ю', 24), ('я', 31), ('њ', 8), ('љ', 9),
    ('џ', 10), ('і', 12), ('є', 13), ('ђ', 14), ('ћ', 15), ('ѕ', 30), ('ј', b'j'),
];

/// Different names never look the same: `x1`, `x_1` and `x₁` each keep their own form.
pub(super) fn name(name: Name, font: Font) -> String {
    let spelling = name.as_str();
    let is_word = spelling.chars().filter(|c| c.is_alphabetic()).count() > 1;
    let mut pieces: Vec<String> = Vec::new();
    for c in spelling.nfd() {
        let accent = ACCENTS.iter().find(|(mark, _)| *mark == c);
        match (accent, pieces.last_mut()) {
            (Some((_, accent)), Some(letter)) => *letter = format!("\\{accent}{{{letter}}}"),
            _ => pieces.push(character(c)),
        }
    }
    // TeX reads no line of unlimited length.
    let text = pieces.chunks(200).map(<[_]>::concat).collect::<Vec<_>>().join("%\n");
    match font {
        Font::Definition => format!("\\bangName{{{text}}}"),
        Font::Variable if is_word => format!("\\bangWord{{{text}}}"),
        Font::Variable => text,
    }
}

fn character(c: char) -> String {
    match c {
        '_' => "\\text{\\textunderscore}".into(),
        '\'' | '′' => "{}'".into(),
        '″' => "{}''".into(),
        '‴' => "{}'''".into(),
        '?' => "{?}".into(),
        '₀'..='₉' => format!("{{}}_{}", u32::from(c) - u32::from('₀')),
        _ if c.is_ascii_alphanumeric() => c.into(),
        _ if let Some(place) = cyrillic_place(c) => format!("\\bangCyrillic{{{place}}}"),
        _ => match GREEK.iter().find(|(letter, _)| *letter == c) {
            Some((_, command)) => format!("{{\\{command}}}"),
            None => format!("\\bangChar{{{:04X}}}", u32::from(c)),
        },
    }
}

fn cyrillic_place(c: char) -> Option<u8> {
    let &(small, place) = CYRILLIC.iter().find(|(small, _)| c.to_lowercase().eq([*small]))?;
    let to_capital = if place < b'a' { 8 } else { 32 };
    Some(if c == small { place } else { place - to_capital })
}
