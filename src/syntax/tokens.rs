//! A term as a stream of tokens, with its parentheses. Text, LaTeX and the screen all read this.

use super::Printer;
use crate::term::{Index, Kind, Name, Position, Region, Side, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Glyph {
    Variable(Name),
    /// A definition's name or a numeral, which stands for so many nodes.
    Alias(Name, u32),
    Lambda,
    Binder(Name),
    Dot,
    Space,
    Bang,
    Der,
    Open,
    Close,
    OpenBracket,
    Backslash,
    CloseBracket,
    Ellipsis,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub glyph: Glyph,
    /// The node that the token belongs to. Parentheses belong to the parent of what they enclose.
    pub position: Position,
    /// Whether that node lies outside the region given to [`Tokens::open_in`].
    pub is_frozen: bool,
}

#[derive(Clone, Copy)]
enum Item<'t> {
    Term(&'t Term),
    Glyph(Glyph),
    Unbind,
}

#[derive(Clone, Copy)]
struct Task<'t> {
    item: Item<'t>,
    position: Position,
    depth: u32,
    is_frozen: bool,
}

pub(crate) struct Tokens<'t> {
    printer: Printer<'t>,
    outer: &'t dyn Fn(Index) -> Option<Name>,
    binders: Vec<Name>,
    tasks: Vec<Task<'t>>,
    region: Region,
    max_depth: u32,
    /// Nothing is given out until this node is reached.
    start: Option<Position>,
}

impl<'t> Printer<'t> {
    /// The tokens of a term that is named apart. `outer` names its loose variables.
    pub fn tokens(self, term: &'t Term, outer: &'t dyn Fn(Index) -> Option<Name>) -> Tokens<'t> {
        let root =
            Task { item: Item::Term(term), position: Position(0), depth: 0, is_frozen: false };
        Tokens {
            printer: self,
            outer,
            binders: Vec::new(),
            tasks: vec![root],
            region: Region::Everywhere,
            max_depth: u32::MAX,
            start: None,
        }
    }
}

impl<'t> Tokens<'t> {
    pub fn open_in(self, region: Region) -> Self {
        Self { region, ..self }
    }

    /// Gives `…` for what lies deeper.
    pub fn down_to(self, max_depth: u32) -> Self {
        Self { max_depth, ..self }
    }

    /// Leaves out the text before a node.
    pub fn starting_at(self, start: Position) -> Self {
        Self { start: Some(start), ..self }
    }

    fn is_atom(&self, term: &Term) -> bool {
        term.child(Side::First).is_none() || self.printer.alias_of(term).is_some()
    }

    /// The token for a term that is a single one; otherwise its parts become tasks.
    fn expand(&mut self, term: &'t Term, task: Task<'t>) -> Option<Glyph> {
        use Glyph::{Backslash, Bang, Binder, CloseBracket, Der, Dot, Lambda, OpenBracket, Space};
        if let Some(alias) = self.printer.alias_of(term) {
            return Some(Glyph::Alias(alias, term.nodes()));
        }
        let glyph = |glyph| Task { item: Item::Glyph(glyph), ..task };
        let first_new = self.tasks.len();
        match term.kind() {
            Kind::Free(name) => return Some(Glyph::Variable(*name)),
            Kind::Bound(index) => {
                return Some(self.name_of(*index).map_or(Glyph::Ellipsis, Glyph::Variable));
            }
            _ if task.depth > self.max_depth => return Some(Glyph::Ellipsis),
            Kind::Lam(name, _) => {
                self.tasks.extend([Lambda, Binder(*name), Dot].map(glyph));
                self.push_child(term, task, Side::First, false);
            }
            Kind::App(function, argument) => {
                let is_prefix = matches!(function.kind(), Kind::Lam(..) | Kind::Bang(_));
                self.push_child(term, task, Side::First, is_prefix);
                self.tasks.push(glyph(Space));
                let is_tight = matches!(argument.kind(), Kind::Bang(_) | Kind::Sub(..));
                self.push_child(term, task, Side::Second, !is_tight);
            }
            Kind::Bang(_) => {
                self.tasks.push(glyph(Bang));
                self.push_child(term, task, Side::First, true);
            }
            Kind::Der(body) => {
                self.tasks.push(glyph(Der));
                self.tasks.extend(self.is_atom(body).then(|| glyph(Space)));
                self.push_child(term, task, Side::First, true);
            }
            Kind::Sub(name, body, _) => {
                self.push_child(term, task, Side::First, !matches!(body.kind(), Kind::Sub(..)));
                self.tasks.extend([OpenBracket, Binder(*name), Backslash].map(glyph));
                self.push_child(term, task, Side::Second, false);
                self.tasks.push(glyph(CloseBracket));
            }
        }
        // A binder's scope is its first child, and no variable is given out before that.
        self.binders.extend(term.binder());
        self.tasks[first_new..].reverse();
        None
    }

    fn push_child(
        &mut self,
        parent: &'t Term,
        task: Task<'t>,
        side: Side,
        enclose_unless_atom: bool,
    ) {
        let Some(child) = parent.child(side) else { return };
        let encloses = enclose_unless_atom && !self.is_atom(child);
        let own = |item| Task { item, ..task };
        self.tasks.extend(encloses.then(|| own(Item::Glyph(Glyph::Open))));
        self.tasks.push(Task {
            item: Item::Term(child),
            position: task.position.of_child(parent, side),
            depth: task.depth + 1,
            is_frozen: task.is_frozen || !self.region.enters(parent.kind(), side),
        });
        self.tasks.extend((side.binders_under(parent.kind()) > 0).then(|| own(Item::Unbind)));
        self.tasks.extend(encloses.then(|| own(Item::Glyph(Glyph::Close))));
    }

    fn name_of(&self, Index(index): Index) -> Option<Name> {
        match index.checked_sub(self.binders.len() as u32) {
            Some(loose) => (self.outer)(Index(loose)),
            None => Some(self.binders[self.binders.len() - 1 - index as usize]),
        }
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        loop {
            let task = self.tasks.pop()?;
            let glyph = match task.item {
                Item::Glyph(glyph) => Some(glyph),
                Item::Unbind => self.binders.pop().and(None),
                Item::Term(term) => {
                    if let Some(start) = self.start {
                        if task.position.extent(term).end <= start {
                            continue;
                        }
                        self.start.take_if(|_| {
                            task.position >= start || self.printer.alias_of(term).is_some()
                        });
                    }
                    self.expand(term, task)
                }
            };
            if let Some(glyph) = glyph.filter(|_| self.start.is_none()) {
                return Some(Token { glyph, position: task.position, is_frozen: task.is_frozen });
            }
        }
    }
}
