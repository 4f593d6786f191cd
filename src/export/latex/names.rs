//! A user's letters, whatever their script.

use unicode_normalization::UnicodeNormalization;

use crate::syntax::GREEK;
use crate::term::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Font {
    Variable,
    Definition,
    /// In text mode. The others are in math mode.
    Prose,
}

/// Each mark with its command in text mode, and in math mode if it has one there.
#[rustfmt::skip]
const ACCENTS: &[(char, &str, Option<&str>)] = &[
    ('\u{300}', "`", Some("grave")), ('\u{301}', "'", Some("acute")), ('\u{302}', "^", Some("hat")),
    ('\u{303}', "~", Some("tilde")), ('\u{304}', "=", Some("bar")), ('\u{306}', "u", Some("breve")),
    ('\u{307}', ".", Some("dot")), ('\u{308}', "\"", Some("ddot")), ('\u{30a}', "r", Some("mathring")),
    ('\u{30c}', "v", Some("check")), ('\u{30b}', "H", None), ('\u{323}', "d", None),
    ('\u{326}', "textcommabelow", None), ('\u{327}', "c", None), ('\u{328}', "bangOgonek", None),
    ('\u{331}', "b", None),
];

/// Letters that only text mode has.
#[rustfmt::skip]
const LATIN: &[(char, &str)] = &[
    ('ß', r"\ss"), ('ø', r"\o"), ('Ø', r"\O"), ('ł', r"\l"), ('Ł', r"\L"), ('æ', r"\ae"), ('Æ', r"\AE"),
    ('œ', r"\oe"), ('Œ', r"\OE"), ('ı', r"\i"), ('ȷ', r"\j"), ('ð', r"$\eth$"), ('ħ', r"$\hbar$"),
    ('đ', r"d\llap{\raisebox{.75ex}{-}}"), ('Đ', r"\rlap{\raisebox{.3ex}{-}}D"),
    ('Ð', r"\rlap{\raisebox{.3ex}{-}}D"),
];

/// Greek letters that LaTeX source does not spell.
#[rustfmt::skip]
const OTHER_GREEK: &[(char, &str)] = &[
    ('ϖ', r"\varpi"), ('ϱ', r"\varrho"), ('ϰ', r"\varkappa"), ('ϝ', r"\digamma"), ('µ', r"\mu"),
    ('ο', r"\mathrm{o}"), ('Α', r"\mathrm{A}"), ('Β', r"\mathrm{B}"), ('Ε', r"\mathrm{E}"),
    ('Ζ', r"\mathrm{Z}"), ('Η', r"\mathrm{H}"), ('Ι', r"\mathrm{I}"), ('Κ', r"\mathrm{K}"),
    ('Μ', r"\mathrm{M}"), ('Ν', r"\mathrm{N}"), ('Ο', r"\mathrm{O}"), ('Ρ', r"\mathrm{P}"),
    ('Τ', r"\mathrm{T}"), ('Χ', r"\mathrm{X}"),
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
    let text = letters(spelling, font);
    match font {
        Font::Definition => format!("\\bangName{{{text}}}"),
        Font::Variable if is_word => format!("\\bangWord{{{text}}}"),
        Font::Variable | Font::Prose => text,
    }
}

/// A letter, with the accents that it has so far.
enum NamePart {
    Text(String),
    Math(String),
}

impl NamePart {
    fn of(c: char, font: Font) -> Self {
        match LATIN.iter().find(|(letter, _)| *letter == c) {
            Some((_, command)) => Self::Text(format!("{{{command}}}")),
            None if font == Font::Prose && c.is_ascii_graphic() => Self::Text(c.into()),
            None => Self::Math(character(c)),
        }
    }

    fn accented(self, in_text: &str, in_math: Option<&str>, font: Font) -> Self {
        match (self, in_math) {
            (Self::Text(letter), _) if letter.len() == 1 => {
                Self::Text(format!("\\{in_text}{{{letter}}}"))
            }
            (piece, Some(accent)) => Self::Math(format!("\\{accent}{{{}}}", piece.in_math(font))),
            (Self::Math(letter), None) if letter.len() == 1 => {
                Self::Text(format!("\\{in_text}{{{letter}}}"))
            }
            (piece, None) => Self::Text(format!("\\{in_text}{{${}$}}", piece.in_math(font))),
        }
    }

    fn in_math(self, font: Font) -> String {
        match (self, font) {
            (Self::Math(math), _) => math,
            (Self::Text(text), Font::Variable) => format!("\\textit{{{text}}}"),
            (Self::Text(text), Font::Definition) => format!("\\textsf{{{text}}}"),
            (Self::Text(text), Font::Prose) => format!("\\text{{{text}}}"),
        }
    }
}

/// For [`Font::Prose`], the text holds none of the signs that TeX acts on.
pub(super) fn letters(text: &str, font: Font) -> String {
    let mut pieces: Vec<NamePart> = Vec::new();
    for c in text.nfd().stream_safe() {
        let accent = ACCENTS.iter().find(|(mark, ..)| *mark == c);
        let piece = match accent.and_then(|accent| Some((accent, pieces.pop()?))) {
            Some(((_, in_text, in_math), letter)) => letter.accented(in_text, *in_math, font),
            None => NamePart::of(c, font),
        };
        pieces.push(piece);
    }
    let set = |piece| match piece {
        NamePart::Text(text) if font == Font::Prose => text,
        NamePart::Math(math) if font == Font::Prose => format!("${math}$"),
        piece => piece.in_math(font),
    };
    let pieces: Vec<_> = pieces.into_iter().map(set).collect();
    // TeX reads no line of unlimited length.
    pieces.chunks(200).map(<[_]>::concat).collect::<Vec<_>>().join("%\n")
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
        // The font lacks it, so it is an upright г with a tick.
        'ґ' => r"\bangGhe{103}{.95}".into(),
        'Ґ' => r"\bangGhe{71}{1.55}".into(),
        _ if let Some((_, command)) = OTHER_GREEK.iter().find(|(letter, _)| *letter == c) => {
            format!("{{{command}}}")
        }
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
