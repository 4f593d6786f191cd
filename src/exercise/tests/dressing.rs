//! The habits in which people write an answer. None of them changes its mathematics.

use fastrand::Rng;

const TITLES: [&str; 6] = [
    "My answer",
    "Solution:",
    "Here is what I found.",
    "I think that this works",
    "**Attempt two**",
    "A short one",
];
const REMARKS: [&str; 5] = [
    "This is what was asked.",
    "Done!",
    "I am not sure about it, sorry.",
    "QED",
    "(I checked it twice)",
];
const REASONS: [&str; 7] = [
    "   (outermost redex)",
    "  by definition",
    " (see above)",
    "    [the only choice]",
    "  -- as in class",
    ", which is easy",
    "   // my reason",
];

fn pick(rng: &mut Rng, texts: &[&'static str]) -> &'static str {
    texts[rng.usize(..texts.len())]
}

/// What any answer may get: reasons, ASCII, a margin, a fence, a title and a closing remark.
pub(super) fn dressed(mut lines: Vec<String>, rng: &mut Rng) -> String {
    let (has_reasons, is_ascii, margin) =
        (rng.bool(), rng.bool(), pick(rng, &["", "", "    ", "\t"]));
    for line in &mut lines {
        if has_reasons && rng.bool() {
            line.push_str(pick(rng, &REASONS));
        }
        if is_ascii {
            *line = line.replace('λ', "\\").replace('→', "->").replace('⊢', "|-");
        }
        line.insert_str(0, margin);
    }
    if rng.u8(..4) == 0 {
        lines = [vec!["```".into()], lines, vec!["```".into()]].concat();
    }
    let title = rng.bool().then(|| pick(rng, &TITLES).into());
    let remark = rng.bool().then(|| pick(rng, &REMARKS).into());
    title
        .into_iter()
        .chain(lines)
        .chain(remark)
        .collect::<Vec<_>>()
        .join(pick(rng, &["\n", "\n", "\n\n"]))
}

/// `steps` has each arrow's label with the term after it.
pub(super) fn sequence(start: &str, steps: &[(String, String)], rng: &mut Rng) -> String {
    let (has_labels, is_numbered, layout) = (rng.bool(), rng.bool(), rng.u8(..3));
    let arrow = |label: &str| format!("→{}", if has_labels || label == "β" { label } else { "" });
    let mut lines =
        if layout == 1 && !steps.is_empty() { Vec::new() } else { vec![start.to_owned()] };
    let mut from = start;
    for ((label, to), number) in steps.iter().zip(1..) {
        let number = if is_numbered { format!("{number}. ") } else { String::new() };
        match layout {
            0 => lines.push(format!("{number}{} {to}", arrow(label))),
            1 => lines.push(format!("{number}{from} {} {to}", arrow(label))),
            _ => lines[0] += &format!(" {} {to}", arrow(label)),
        }
        from = to;
    }
    dressed(lines, rng)
}

/// `printed` is a derivation as the program prints it.
pub(super) fn derivation(printed: &[String], rng: &mut Rng) -> String {
    let (is_rule_last, layout) = (rng.bool(), rng.u8(..3));
    let line = |line: &String| {
        let (rule, judgement) = line.trim_start().split_once(' ').unwrap();
        let margin = if layout == 2 { "" } else { &line[..line.len() - line.trim_start().len()] };
        match is_rule_last {
            true => format!("{margin}{}   ({rule})", judgement.trim_start()),
            false => format!("{margin}{rule} {judgement}"),
        }
    };
    let mut lines: Vec<_> = printed.iter().map(line).collect();
    if layout > 0 {
        lines.reverse();
    }
    dressed(lines, rng)
}

pub(super) fn term(text: &str, rng: &mut Rng) -> String {
    let lead = pick(rng, &["", "", "t = ", "Answer: ", "The term is "]);
    dressed(vec![format!("{lead}{text}")], rng)
}

pub(super) fn counts(b: u128, e: u128, rng: &mut Rng) -> String {
    let form = pick(
        rng,
        &["(B,E)", "b = B, e = E", "(b,e) = (B, E)", "e = E and b = B", "We get (B,E) in all"],
    );
    dressed(vec![form.replace('B', &b.to_string()).replace('E', &e.to_string())], rng)
}
