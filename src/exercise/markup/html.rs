//! The text that a browser shows for what a course's editor has saved.

use html5gum::{StartTag, Token, Tokenizer};

use super::numbering::row_label;

#[rustfmt::skip]
const BLOCKS: [&str; 20] = [
    "p", "div", "li", "tr", "pre", "h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "table", "blockquote", "hr", "section",
    "dt", "dd", "body",
];
#[rustfmt::skip]
const INLINE: [&str; 21] = [
    "html", "meta", "span", "a", "b", "i", "u", "em", "strong", "code", "tt", "font", "mark", "br", "img", "sub", "sup", "td",
    "th", "math", "link",
];
/// What these hold is not shown, or was struck out.
const HIDDEN: [&str; 7] = ["script", "style", "head", "title", "s", "del", "strike"];
const WITHOUT_END_TAG: [&str; 5] = ["br", "img", "hr", "meta", "link"];
/// Deeper elements are read as if they were not there, so that the search for an open one is short.
const DEEPEST: usize = 500;

struct Element {
    name: String,
    /// It, or an element around it.
    is_hidden: bool,
    is_preformatted: bool,
    lists_around: usize,
    /// For a numbered list, the number of its next item.
    next_number: Option<usize>,
}

#[derive(Default)]
struct VisibleText {
    text: String,
    open: Vec<Element>,
    /// What goes before the next text: an item's number, or the `_` of a subscript. An empty element has neither.
    lead: String,
    /// Whether a subscript or a superscript has just ended its word.
    is_after_script: bool,
}

pub(super) fn starts_with_tag(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('<') else { return false };
    let rest = rest.strip_prefix('/').unwrap_or(rest);
    let length = rest.bytes().take(12).position(|byte| b" \t\n/>".contains(&byte));
    let name = rest[..length.unwrap_or(0)].to_ascii_lowercase();
    rest.starts_with("!--")
        || [&BLOCKS[..], &INLINE, &HIDDEN, &["!doctype", "?xml"]]
            .iter()
            .any(|tags| tags.contains(&&*name))
}

/// Whether a line of Markdown holds a tag, or an entity such as `&lambda;`.
pub(super) fn has_markup(line: &str) -> bool {
    let is_entity = |rest: &str| {
        let after = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
        after.len() < rest.len() && after.starts_with(';')
    };
    // An unclosed tag would swallow the rest of the line.
    let tags_end = line.rfind('>').unwrap_or(0);
    line[..tags_end].match_indices('<').any(|(at, _)| starts_with_tag(&line[at..]))
        || line.split('&').skip(1).any(is_entity)
}

pub(super) fn text_of(html: &str) -> String {
    let mut page = VisibleText::default();
    let mut emitter = html5gum::DefaultEmitter::default();
    emitter.naively_switch_states(true);
    for token in Tokenizer::new_with_emitter(html, emitter).flatten() {
        match token {
            Token::StartTag(tag) => page.open(&tag),
            Token::EndTag(tag) => page.close(&String::from_utf8_lossy(&tag.name)),
            Token::String(text) => page.write(&String::from_utf8_lossy(&text)),
            _ => {}
        }
    }
    page.text
}

fn attribute(tag: &StartTag<()>, name: &str) -> Option<String> {
    tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value).into_owned())
}

/// Canvas strikes text out with a style, and follows a formula's picture with a copy for screen readers.
fn is_hidden_by_attributes(tag: &StartTag<()>) -> bool {
    let style = attribute(tag, "style").unwrap_or_default().to_lowercase().replace(' ', "");
    ["line-through", "display:none", "visibility:hidden"].iter().any(|rule| style.contains(rule))
        || attribute(tag, "hidden").is_some()
        || attribute(tag, "class").is_some_and(|classes| classes.contains("hidden-readable"))
}

impl VisibleText {
    fn open(&mut self, tag: &StartTag<()>) {
        let name = String::from_utf8_lossy(&tag.name).into_owned();
        // These end tags may be left out.
        match &*name {
            "body" => self.close("head"),
            "p" | "li" if self.open.last().is_some_and(|last| last.name == name) => {
                self.close(&name)
            }
            _ => {}
        }
        let outer = self.open.last();
        let number = |key| attribute(tag, key).and_then(|value| value.trim().parse().ok());
        let element = Element {
            is_hidden: self.is_hidden() || HIDDEN.contains(&&*name) || is_hidden_by_attributes(tag),
            is_preformatted: name == "pre" || outer.is_some_and(|outer| outer.is_preformatted),
            lists_around: outer.map_or(0, |outer| outer.lists_around)
                + usize::from(name == "ol" || name == "ul"),
            next_number: (name == "ol").then(|| number("start").unwrap_or(1)),
            name,
        };
        if BLOCKS.contains(&&*element.name) {
            self.end_line();
        }
        match &*element.name {
            "li" => self.start_item(number("value"), element.lists_around),
            _ if element.is_hidden => {}
            "br" => self.text.push('\n'),
            "sub" => self.lead.push('_'),
            "sup" => self.lead.push('^'),
            "td" | "th" => self.start_cell(),
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => self.lead = "## ".into(),
            "img" => match attribute(tag, "data-equation-content") {
                Some(formula) => self.write(&format!("${formula}$")),
                None => self.write("⟨a picture⟩"),
            },
            // Its text alone would make `210` of `2^10`.
            "math" => self.write("⟨MathML⟩"),
            _ => {}
        }
        if !WITHOUT_END_TAG.contains(&&*element.name) && self.open.len() < DEEPEST {
            self.open.push(element);
        }
    }

    /// The first cell may number the row.
    fn start_cell(&mut self) {
        let before = self.text.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ');
        let start = before.len();
        if (before.is_empty() || before.ends_with('\n'))
            && let Some(label) = row_label(self.text[start..].trim())
        {
            self.text.replace_range(start.., &label);
        }
        self.text.push_str(super::COLUMN_GAP);
    }

    /// Only the outermost list can number the exercises, so the numbers of an inner one go.
    fn start_item(&mut self, value: Option<usize>, lists_around: usize) {
        self.lead += &"   ".repeat(lists_around.saturating_sub(1));
        let list =
            self.open.iter_mut().rfind(|element| element.name == "ol" || element.name == "ul");
        if let Some(next) = list.and_then(|list| list.next_number.as_mut()) {
            let number = value.unwrap_or(*next);
            *next = number.saturating_add(1);
            let word = if lists_around > 1 { "Step " } else { "" };
            if lists_around > 1 && self.lead.trim_start().starts_with(|c: char| c.is_ascii_digit())
            {
                self.text.extend([std::mem::take(&mut self.lead).trim_end(), "\n"]);
                self.lead = "   ".into();
            }
            self.lead += &format!("{word}{number}. ");
        }
    }

    fn close(&mut self, name: &str) {
        let Some(place) = self.open.iter().rposition(|element| element.name == name) else {
            return;
        };
        self.open.truncate(place);
        match name {
            "sub" | "sup" if self.lead.ends_with(['_', '^']) => _ = self.lead.pop(),
            "sub" | "sup" => self.is_after_script = true,
            "li" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => self.lead.clear(),
            _ => {}
        }
        // Canvas starts each hand-in with `<h1>Assignment title: Student</h1>`.
        let is_first_line = || !self.text.trim().contains('\n');
        if name == "h1" && self.text.len() < 1_000 && is_first_line() && self.text.contains(": ") {
            self.text.clear();
        }
        if BLOCKS.contains(&name) {
            self.end_line();
        }
    }

    fn is_hidden(&self) -> bool {
        self.open.last().is_some_and(|element| element.is_hidden)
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
        if self.is_hidden() {
            return;
        }
        let is_preformatted = self.open.last().is_some_and(|element| element.is_preformatted);
        for c in text.chars() {
            let ends_a_word = std::mem::take(&mut self.is_after_script) && c.is_alphanumeric();
            let is_layout = c.is_ascii_whitespace() && !is_preformatted;
            if (is_layout || ends_a_word) && !self.is_at_line_start() && !self.text.ends_with(' ') {
                self.text.push(' ');
            }
            if !is_layout {
                self.text.extend(self.lead.drain(..).chain([c]));
            }
        }
    }
}
