//! A term as a stream of tokens, with its parentheses. Text, LaTeX and the screen all read this.

use super::{Alphabet, Printer};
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
enum PrintItem<'t> {
    Term(&'t Term),
    Glyph(Glyph),
    /// So many closing parentheses.
    Closing(u32),
    Unbind,
}

#[derive(Clone, Copy)]
struct Todo<'t> {
    item: PrintItem<'t>,
    place: Spot,
}

#[derive(Clone, Copy, Default)]
struct Spot {
    position: Position,
    depth: u32,
    is_frozen: bool,
}

pub(crate) struct Tokens<'t> {
    printer: Printer<'t>,
    outer: &'t dyn Fn(Index) -> Option<Name>,
    binders: Vec<Name>,
    tasks: Vec<Todo<'t>>,
    region: Region,
    max_depth: u32,
    /// Nothing is given out until this node is reached.
    start: Option<Position>,
    is_for_text: bool,
}

impl<'t> Printer<'t> {
    /// Whether a child of this term stands in parentheses.
    #[inline(always)]
    pub fn encloses(&self, parent: &Term, side: Side) -> bool {
        let Some(child) = parent.child(side) else { return false };
        let binds_too_loosely = match (parent.kind(), side) {
            (Kind::Lam(..), _) | (Kind::Sub(..), Side::Second) => false,
            (Kind::App(..), Side::First) => matches!(child.kind(), Kind::Lam(..) | Kind::Bang(_)),
            (Kind::App(..), Side::Second) => !matches!(child.kind(), Kind::Bang(_) | Kind::Sub(..)),
            (Kind::Sub(..), Side::First) => !matches!(child.kind(), Kind::Sub(..)),
            _ => true,
        };
        binds_too_loosely && child.child(Side::First).is_some() && self.alias_of(child).is_none()
    }

    /// The tokens of a term that is named apart. `outer` names its loose variables.
    pub fn tokens(self, term: &'t Term, outer: &'t dyn Fn(Index) -> Option<Name>) -> Tokens<'t> {
        let root = Todo { item: PrintItem::Term(term), place: Spot::default() };
        Tokens {
            printer: self,
            outer,
            binders: Vec::new(),
            tasks: vec![root],
            region: Region::Everywhere,
            max_depth: u32::MAX,
            start: None,
            is_for_text: false,
        }
    }
}

impl<'t> Tokens<'t> {
    pub fn open_in(self, region: Region) -> Self {
        Self { region, ..self }
    }

    /// Closing parentheses in a row get the first one's position, and so take no room on the stack.
    pub fn for_text(self) -> Self {
        Self { is_for_text: true, ..self }
    }

    /// Gives `…` for what lies deeper.
    pub fn down_to(self, max_depth: u32) -> Self {
        Self { max_depth, ..self }
    }

    /// Leaves out the text before a node.
    pub fn starting_at(self, start: Position) -> Self {
        Self { start: Some(start), ..self }
    }

    /// The term's first token, if it is its own. The other parts become tasks, the last one first.
    #[inline(always)]
    fn expand(&mut self, term: &'t Term, place: Spot) -> Option<Glyph> {
        use Glyph::{Backslash, Bang, Binder, CloseBracket, Der, Dot, Lambda, OpenBracket, Space};
        if let Some(alias) = self.printer.alias_of(term) {
            return Some(Glyph::Alias(alias, term.nodes()));
        }
        let glyph = |glyph| Todo { item: PrintItem::Glyph(glyph), place };
        match term.kind() {
            Kind::Free(name) => Some(Glyph::Variable(*name)),
            Kind::Bound(index) => {
                Some(self.name_of(*index).map_or(Glyph::Ellipsis, Glyph::Variable))
            }
            _ if place.depth > self.max_depth => Some(Glyph::Ellipsis),
            Kind::Lam(name, _) => {
                self.push_child(term, place, Side::First);
                self.tasks.extend([Dot, Binder(*name)].map(glyph));
                // `\lambda.x` would read back as LaTeX.
                if self.printer.alphabet == Alphabet::Ascii && name.as_str().starts_with("lambda") {
                    self.tasks.push(glyph(Space));
                }
                Some(Lambda)
            }
            Kind::App(..) => {
                self.push_child(term, place, Side::Second);
                self.tasks.push(glyph(Space));
                self.push_child(term, place, Side::First);
                None
            }
            Kind::Bang(_) => {
                self.push_child(term, place, Side::First);
                Some(Bang)
            }
            Kind::Der(_) => {
                self.push_child(term, place, Side::First);
                self.tasks
                    .extend((!self.printer.encloses(term, Side::First)).then(|| glyph(Space)));
                Some(Der)
            }
            Kind::Sub(name, ..) => {
                self.tasks.push(glyph(CloseBracket));
                self.push_child(term, place, Side::Second);
                self.tasks.extend([Backslash, Binder(*name), OpenBracket].map(glyph));
                self.push_child(term, place, Side::First);
                None
            }
        }
    }

    #[inline(always)]
    fn push_child(&mut self, parent: &'t Term, place: Spot, side: Side) {
        let Some(child) = parent.child(side) else { return };
        let encloses = self.printer.encloses(parent, side);
        let own = |item| Todo { item, place };
        if encloses {
            match self.tasks.last_mut() {
                Some(Todo { item: PrintItem::Closing(count), .. }) if self.is_for_text => {
                    *count += 1
                }
                _ => self.tasks.push(own(PrintItem::Closing(1))),
            }
        }
        // A binder's scope is its first child, and no variable is given out before that.
        if let Some(name) = parent.binder()
            && side == Side::First
        {
            self.binders.push(name);
            self.tasks.push(own(PrintItem::Unbind));
        }
        let place_of_child = Spot {
            position: place.position.of_child(parent, side),
            depth: place.depth + 1,
            is_frozen: place.is_frozen || !self.region.enters(parent.kind(), side),
        };
        self.tasks.push(Todo { item: PrintItem::Term(child), place: place_of_child });
        if encloses {
            self.tasks.push(own(PrintItem::Glyph(Glyph::Open)));
        }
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

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        loop {
            let Todo { item, place } = self.tasks.pop()?;
            let glyph = match item {
                PrintItem::Glyph(glyph) => Some(glyph),
                PrintItem::Closing(count) => {
                    if count > 1 {
                        self.tasks.push(Todo { item: PrintItem::Closing(count - 1), place });
                    }
                    Some(Glyph::Close)
                }
                PrintItem::Unbind => self.binders.pop().and(None),
                PrintItem::Term(term) => {
                    if let Some(start) = self.start {
                        if place.position.extent(term).end <= start {
                            continue;
                        }
                        self.start.take_if(|_| {
                            place.position >= start || self.printer.alias_of(term).is_some()
                        });
                    }
                    self.expand(term, place)
                }
            };
            if let Some(glyph) = glyph
                && self.start.is_none()
            {
                return Some(Token { glyph, position: place.position, is_frozen: place.is_frozen });
            }
        }
    }
}
