//! The right side of a rule or of a clause: what it may say, and how its term is built.
//!
//! A part that moves gets new indices for its variables, worked out from the binders above it on
//! both sides. So nothing is captured, and a right side that drops a binder in use is refused.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::BadCalculus;
use super::compiling::{Binders, Compiler, Letter, LetterKind, Register};
use super::matcher::{Matcher, PartId, Registers};
use super::pattern::{Pattern, PatternNode, is_variable};
use crate::limits::{Budget, Limit};
use crate::term::{Constructor, Index, Kind, Name, Origin, Side, Term};

#[derive(Debug)]
pub(super) enum RuleTemplate {
    /// A part of the left side, with the binders above it there.
    Part(Register, Vec<Binders>),
    Variable(Binders),
    Node(Constructor, Option<(Name, Binders)>, Vec<RuleTemplate>),
    Plugged {
        root: Register,
        hole: Register,
        scope: Vec<Binders>,
        inner: Box<RuleTemplate>,
    },
    /// The body, and then the value for the binder's variable.
    CarriedOut(Binders, Box<[RuleTemplate; 2]>),
}

/// Makes a template from the right side, once the left side has been compiled.
pub(super) struct RightSide<'c, 'g> {
    pub left: &'c Compiler<'g>,
    pub constructors: &'c [Constructor],
    /// In a clause: each letter whose image is asked for, and the register that gets that image.
    pub images: &'c [(Name, Register)],
    pub scope: Vec<(Option<Name>, Binders)>,
}

impl RightSide<'_, '_> {
    fn letter(&self, name: Name, pattern: &Pattern) -> Result<&Letter, BadCalculus> {
        let refuse = |message: String| Err(BadCalculus::at(pattern.span.clone(), message));
        let Some(letter) = self.left.letter(name) else {
            let advice = if is_variable(name) {
                format!("bind it, as in `λ{name}.…`")
            } else {
                "use a letter of the left side".into()
            };
            return refuse(format!("the left side does not have `{name}`; {advice}"));
        };
        if letter.meaning == LetterKind::Binder {
            return refuse(format!(
                "the bound variable `{name}` would escape, as it stands outside its binder here; keep it under `λ{name}.…` or `…[{name}\\u]`"
            ));
        }
        let is_kept = |binders: &&Binders| self.scope.iter().any(|(_, kept)| kept == *binders);
        let Some(&lost) = letter.depends_on.iter().find(|binders| !is_kept(binders)) else {
            return Ok(letter);
        };
        let owner = self.left.letters.iter().find(|other| match (other.meaning, lost) {
            (LetterKind::Binder, Binders::One(binder)) => other.part == binder,
            (LetterKind::Context(own), Binders::OfContext(_, hole)) => own == hole,
            _ => false,
        });
        let owner = owner.map_or(name, |owner| owner.name);
        refuse(match lost {
            Binders::OfContext(..) => {
                format!(
                    "a variable that `{owner}` binds could escape through `{name}`; keep `{owner}⟨…⟩` around `{name}` on the right"
                )
            }
            _ => format!(
                "the bound variable `{owner}` could escape through `{name}`; add `if {owner} ∉ fv({name})`, or substitute for it, as in `{name}{{{owner}\\u}}`"
            ),
        })
    }

    fn under(
        &mut self,
        binders: (Option<Name>, Binders),
        pattern: &Pattern,
    ) -> Result<RuleTemplate, BadCalculus> {
        self.scope.push(binders);
        let template = self.template(pattern);
        self.scope.pop();
        template
    }

    fn binder(&self, variable: Name) -> Binders {
        match self.left.letter(variable) {
            Some(Letter { meaning: LetterKind::Binder, part, .. }) => Binders::One(*part),
            _ => Binders::New(self.scope.len()),
        }
    }

    pub fn template(&mut self, pattern: &Pattern) -> Result<RuleTemplate, BadCalculus> {
        let refuse = |message: String| Err(BadCalculus::at(pattern.span.clone(), message));
        Ok(match &pattern.form {
            PatternNode::Hole => return refuse("a right side is a term, so it has no `□`".into()),
            &PatternNode::Letter(name)
                if let Some((_, binders)) =
                    self.scope.iter().rfind(|(own, _)| *own == Some(name)) =>
            {
                RuleTemplate::Variable(*binders)
            }
            &PatternNode::Letter(name) => match self.letter(name, pattern)? {
                Letter { meaning: LetterKind::Context(_), .. } => {
                    return refuse(format!(
                        "`{name}` is a context; put a term in its hole, as in `{name}⟨t⟩`"
                    ));
                }
                letter => RuleTemplate::Part(letter.part, letter.scope.clone()),
            },
            PatternNode::Node(constructor, ..) if !self.constructors.contains(constructor) => {
                return refuse(format!(
                    "`{pattern}` is {}, which the terms lack; add that constructor to them",
                    constructor.noun()
                ));
            }
            PatternNode::Node(constructor, variable, children) => {
                let binder = variable.map(|variable| (variable, self.binder(variable)));
                let child = |(side, child): (usize, &Pattern)| match binder {
                    Some((variable, binders)) if side == 0 => {
                        self.under((Some(variable), binders), child)
                    }
                    _ => self.template(child),
                };
                RuleTemplate::Node(
                    *constructor,
                    binder,
                    children.iter().enumerate().map(child).collect::<Result<_, _>>()?,
                )
            }
            PatternNode::Plugged(name, inner) => {
                let Letter { meaning: LetterKind::Context(hole), part: root, scope, .. } =
                    self.letter(*name, pattern)?.clone()
                else {
                    return refuse(format!("`{name}` is no context, so it has no hole"));
                };
                let inner = Box::new(self.under((None, Binders::OfContext(root, hole)), inner)?);
                RuleTemplate::Plugged { root, hole, scope, inner }
            }
            PatternNode::CarriedOut { variable, parts, .. } => match self.binder(*variable) {
                binder @ Binders::One(_) => {
                    let body = self.under((Some(*variable), binder), &parts[0])?;
                    RuleTemplate::CarriedOut(binder, Box::new([body, self.template(&parts[1])?]))
                }
                _ => {
                    return refuse(format!(
                        "the left side does not bind `{variable}`, so nothing can be substituted for it; use one of its binders"
                    ));
                }
            },
            PatternNode::Image(inner) => {
                let image = self.images.iter().find(
                    |(name, _)| matches!(inner.form, PatternNode::Letter(own) if own == *name),
                );
                let Some(&(name, register)) = image else {
                    return refuse(format!(
                        "`{pattern}` is not allowed: only a translation's clause has images, each of one letter for a term inside its left side"
                    ));
                };
                RuleTemplate::Part(register, self.letter(name, inner)?.scope.clone())
            }
        })
    }
}

/// What some binders have become on the right side.
enum BinderFate {
    /// They are so many binders.
    Kept(u32),
    Replaced(Term),
}

pub(super) struct ContractumBuilder<'m, 't> {
    matcher: &'m Matcher<'t>,
    registers: &'m Registers,
    /// The binders above the part that is being built, outermost first.
    scope: SmallVec<[(Binders, BinderFate); 4]>,
}

impl<'m, 't> ContractumBuilder<'m, 't> {
    pub fn new(matcher: &'m Matcher<'t>, registers: &'m Registers) -> Self {
        Self { matcher, registers, scope: SmallVec::new() }
    }

    fn count(&self, binders: Binders) -> u32 {
        let depth = |register: Register| self.matcher[self.registers[register]].depth;
        if let Binders::OfContext(root, hole) = binders { depth(hole) - depth(root) } else { 1 }
    }

    fn under(
        &mut self,
        binders: Binders,
        fate: BinderFate,
        template: &RuleTemplate,
        budget: &mut Budget,
    ) -> Result<Term, Limit> {
        self.scope.push((binders, fate));
        let term = self.build(template, budget);
        self.scope.pop();
        term
    }

    pub fn build(&mut self, template: &RuleTemplate, budget: &mut Budget) -> Result<Term, Limit> {
        Ok(match template {
            RuleTemplate::Part(part, scope) => {
                self.moved(self.matcher[self.registers[*part]].term, scope, 0, budget)?
            }
            RuleTemplate::Variable(binder) => self.moved(&Term::bound(0), &[*binder], 0, budget)?,
            RuleTemplate::CarriedOut(binder, parts) => {
                let value = self.build(&parts[1], budget)?;
                self.under(*binder, BinderFate::Replaced(value), &parts[0], budget)?
            }
            RuleTemplate::Node(constructor, binder, children) => {
                budget.build(1)?;
                let first = match binder {
                    Some((_, binder)) => {
                        self.under(*binder, BinderFate::Kept(1), &children[0], budget)?
                    }
                    None => self.build(&children[0], budget)?,
                };
                let second =
                    children.get(1).map(|second| self.build(second, budget)).transpose()?;
                // A binder of the left side keeps its name, and the definition that it was written in.
                let named = binder.map(|(name, binder)| match binder {
                    Binders::One(old) => {
                        let old = self.matcher[self.registers[old]].term;
                        (old.binder().unwrap_or(name), old.origin())
                    }
                    _ => (name, Origin::default()),
                });
                match (named, second) {
                    (Some((name, origin)), None) => {
                        Term::with_origin(origin, Kind::Lam(name, first))
                    }
                    (Some((name, origin)), Some(value)) => {
                        Term::with_origin(origin, Kind::Sub(name, first, value))
                    }
                    (None, Some(argument)) => Term::app(first, argument),
                    (None, None) if *constructor == Constructor::Bang => Term::bang(first),
                    (None, None) => Term::der(first),
                }
            }
            RuleTemplate::Plugged { root, hole, scope, inner } => {
                let binders = Binders::OfContext(*root, *hole);
                let inner =
                    self.under(binders, BinderFate::Kept(self.count(binders)), inner, budget)?;
                let (root, hole) = (self.registers[*root], self.registers[*hole]);
                self.matcher.plug(root, hole, inner, budget, |beside, binders, budget| {
                    self.moved(beside, scope, binders, budget)
                })?
            }
        })
    }

    /// The term as it reads here. On the left it stood under `scope`, and then under `inner`
    /// binders that have come along.
    fn moved(
        &self,
        term: &Term,
        scope: &[Binders],
        inner: u32,
        budget: &mut Budget,
    ) -> Result<Term, Limit> {
        let before =
            scope.iter().filter(|&&binders| self.count(binders) > 0).map(|&binders| Some(binders));
        let now = self.scope.iter().filter(|(_, fate)| !matches!(fate, BinderFate::Kept(0)));
        if term.loose() <= inner
            || before
                .eq(now
                    .map(|(binders, fate)| matches!(fate, BinderFate::Kept(_)).then_some(*binders)))
        {
            return Ok(term.clone());
        }
        let mut shifted: FxHashMap<(u32, u32), Term> = FxHashMap::default();
        term.map_loose(budget, |Index(index), depth, budget| {
            let Some(mut offset) = index.checked_sub(inner) else {
                return Ok(Term::bound(index + depth));
            };
            // The variable's binder is number `offset` of `owner`, or of those outside the rule.
            let owner = scope.iter().rev().find(|&&binders| {
                offset.checked_sub(self.count(binders)).map(|outer| offset = outer).is_none()
            });
            let mut passed = depth + inner;
            for (binders, fate) in self.scope.iter().rev() {
                match fate {
                    BinderFate::Replaced(value) if Some(binders) == owner => {
                        if value.loose() == 0 || passed == 0 {
                            return Ok(value.clone());
                        } else if let Some(known) = shifted.get(&(index, depth)) {
                            return Ok(known.clone());
                        }
                        let value = value.shift(passed, budget)?;
                        return Ok(shifted.entry((index, depth)).or_insert(value).clone());
                    }
                    BinderFate::Replaced(_) => {}
                    BinderFate::Kept(_) if Some(binders) == owner => break,
                    BinderFate::Kept(count) => passed += count,
                }
            }
            Ok(Term::bound(passed + offset))
        })
    }
}

impl Matcher<'_> {
    /// The context from `root` to `hole`, around another term. `moved` gets each term beside the
    /// way, with the number of the context's binders above it.
    pub(super) fn plug(
        &self,
        root: PartId,
        hole: PartId,
        inner: Term,
        budget: &mut Budget,
        mut moved: impl FnMut(&Term, u32, &mut Budget) -> Result<Term, Limit>,
    ) -> Result<Term, Limit> {
        self.ascent(hole, root).try_fold(inner, |term, part| {
            budget.build(1)?;
            budget.spend(2 * Budget::VISIT)?;
            let parent = &self[self[part].parent];
            let other = if self[part].side == Side::First { Side::Second } else { Side::First };
            let binders = parent.depth - self[root].depth + other.binders_under(parent.term.kind());
            let beside = parent
                .term
                .child(other)
                .map(|beside| moved(beside, binders, budget))
                .transpose()?;
            Ok(match (other, beside) {
                (Side::First, Some(first)) => parent.term.with_children(first, Some(term)),
                (_, second) => parent.term.with_children(term, second),
            })
        })
    }
}
