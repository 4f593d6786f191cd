//! The text of what an editor in a browser has saved.

use html5gum::{Token, Tokenizer};

#[rustfmt::skip]
const BLOCKS: [&str; 18] = [
    "p", "div", "li", "tr", "pre", "h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "table", "blockquote", "hr", "section", "dt",
];
/// What these hold is not shown, or was struck out.
const HIDDEN: [&str; 6] = ["script", "style", "head", "s", "del", "strike"];

#[derive(Default)]
struct Page {
    text: String,
    hidden: usize,
    preformatted: usize,
    /// For each open list, the number of its last item if it has numbers.
    lists: Vec<Option<usize>>,
    /// The number of the item that has no text yet.
    label: Option<String>,
}

/// `None` if the file does not start with a tag that we know.
pub(super) fn text_of(file: &str) -> Option<String> {
    let first = file
        .trim_start()
        .strip_prefix('<')?
        .split(|c: char| c.is_whitespace() || "/>".contains(c))
        .next()?
        .to_lowercase();
    let others = [
        "!doctype", "!--", "?xml", "html", "head", "body", "meta", "span", "b", "strong", "br",
        "code",
    ];
    if !BLOCKS.contains(&first.as_str()) && !others.contains(&first.as_str()) {
        return None;
    }
    let mut page = Page::default();
    let mut emitter = html5gum::DefaultEmitter::default();
    emitter.naively_switch_states(true);
    for token in Tokenizer::new_with_emitter(file, emitter).flatten() {
        match token {
            Token::StartTag(tag) => {
                let start = tag
                    .attributes
                    .get(&b"start"[..])
                    .and_then(|value| String::from_utf8_lossy(value).parse().ok());
                page.open(&String::from_utf8_lossy(&tag.name), start);
            }
            Token::EndTag(tag) => page.close(&String::from_utf8_lossy(&tag.name)),
            Token::String(text) => page.write(&String::from_utf8_lossy(&text)),
            _ => {}
        }
    }
    Some(page.text)
}

impl Page {
    fn open(&mut self, tag: &str, start: Option<usize>) {
        if BLOCKS.contains(&tag) {
            self.end_line();
        }
        match tag {
            "body" => self.hidden = 0,
            _ if HIDDEN.contains(&tag) => self.hidden += 1,
            "br" => self.text.push('\n'),
            "pre" => self.preformatted += 1,
            "sub" => self.write("_"),
            "sup" => self.write("^"),
            "td" => self.text.push_str("   "),
            "img" => self.write("<a picture>"),
            "ul" => self.lists.push(None),
            "ol" => self.lists.push(Some(start.unwrap_or(1).saturating_sub(1))),
            "li" => {
                let indent = "   ".repeat(self.lists.len().saturating_sub(1).min(100));
                self.label = Some(match self.lists.last_mut() {
                    Some(Some(number)) => {
                        *number = number.saturating_add(1);
                        format!("{indent}{number}. ")
                    }
                    _ => indent,
                });
            }
            _ => {}
        }
    }

    fn close(&mut self, tag: &str) {
        match tag {
            _ if HIDDEN.contains(&tag) => self.hidden = self.hidden.saturating_sub(1),
            "pre" => self.preformatted = self.preformatted.saturating_sub(1),
            "ul" | "ol" => drop(self.lists.pop()),
            _ => {}
        }
        if BLOCKS.contains(&tag) {
            self.end_line();
        }
    }

    fn end_line(&mut self) {
        if !self.is_at_line_start() {
            self.text.push('\n');
        }
    }

    fn is_at_line_start(&self) -> bool {
        self.text.is_empty() || self.text.ends_with('\n')
    }

    /// An editor keeps the spaces that its user typed as no-break spaces, and those stay.
    fn write(&mut self, text: &str) {
        if self.hidden > 0 {
            return;
        }
        for c in text.chars() {
            let is_layout = c.is_ascii_whitespace() && self.preformatted == 0;
            if !is_layout {
                self.text.extend(self.label.take());
                self.text.push(c);
            } else if !self.is_at_line_start() && !self.text.ends_with(' ') {
                self.text.push(' ');
            }
        }
    }
}
