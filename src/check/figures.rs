//! Figures 1, 2 and 3 of the paper: from a rule and its premises to the conclusion that they give.

use std::collections::BTreeMap;

use crate::syntax::{Alphabet, Output};
use crate::term::{Kind, Name, Term};
use crate::typing::{Counters, Type, TypeId, Types, TypingRule};

/// A multiset, in the order of its numbers.
pub(super) type Bag = Vec<TypeId>;
/// A context. It leaves out the variables whose multiset is empty.
pub(super) type Bags = BTreeMap<Name, Bag>;

#[derive(Clone, Debug, Default)]
pub(super) struct Judgement {
    pub context: Bags,
    pub ty: TypeId,
    pub counters: Counters,
}

/// A premise, with the variable that its conclusion binds taken out: `Γ \ x` and `Γ(x)`.
pub(super) struct Premise {
    pub judgement: Judgement,
    pub bound: Bag,
}

/// How many premises a rule takes.
#[derive(Clone, Copy)]
enum Arity {
    Exactly(usize),
    AtLeast(usize),
}

const SHOWN_COLUMNS: usize = 120;

pub(super) fn show(types: &Types, ty: TypeId) -> String {
    types.brief(ty, Alphabet::Unicode, SHOWN_COLUMNS)
}

pub(super) fn show_bag(types: &Types, bag: &[TypeId]) -> String {
    let mut bag = bag.to_vec();
    types.sort(&mut bag);
    Output::brief(SHOWN_COLUMNS, |output| types.write_multiset(&bag, Alphabet::Unicode, output))
}

pub(super) fn bag(elements: impl IntoIterator<Item = TypeId>) -> Bag {
    let mut bag: Bag = elements.into_iter().collect();
    bag.sort_unstable();
    bag
}

pub(super) fn is_tight_constant(types: &Types, ty: TypeId) -> bool {
    matches!(types.get(ty), Type::Base(name) if matches!(name.as_str(), "a" | "b" | "n"))
}

/// Checks that the rule is for this constructor and has that many premises.
/// `if_too_few` ends the message when a premise is missing.
pub(super) fn check_shape(
    rule: TypingRule,
    term: &Term,
    premises: usize,
    if_too_few: &str,
) -> Result<(), String> {
    use Arity::{AtLeast, Exactly};
    use TypingRule::*;
    let (fits, subject) = match rule {
        Ax | AxC | AxN | AxV => (matches!(term.kind(), Kind::Free(_)), "a variable"),
        Abs | AiP | AiC | AbsN | AbsV => (matches!(term.kind(), Kind::Lam(..)), "an abstraction"),
        App | AeP | AeC1 | AeC2 | AppN | AppV => {
            (matches!(term.kind(), Kind::App(..)), "an application")
        }
        Es | EsP | EsC | EsN | EsV => {
            (matches!(term.kind(), Kind::Sub(..)), "a substitution t[x\\u]")
        }
        Bg | BgP | BgC => (matches!(term.kind(), Kind::Bang(_)), "a bang"),
        Dr | DrP | DrC => (matches!(term.kind(), Kind::Der(_)), "a dereliction"),
    };
    if !fits {
        return Err(format!("it types {subject}, and this term is none"));
    }
    let arity = match rule {
        Ax | AxC | AxN | AxV | BgP => Exactly(0),
        Abs | AiP | AiC | AbsN | Dr | DrP | DrC => Exactly(1),
        App | AeP | AeC1 | AeC2 | AppV | Es | EsP | EsC | EsV => Exactly(2),
        Bg | BgC | AbsV => AtLeast(0),
        AppN | EsN => AtLeast(1),
    };
    let (wanted, words) = match arity {
        Exactly(1) if premises != 1 => (1, "one premise".into()),
        Exactly(wanted) if premises != wanted => (wanted, format!("{wanted} premises")),
        AtLeast(wanted) if premises < wanted => (wanted, "at least one premise".into()),
        _ => return Ok(()),
    };
    let advice = if premises < wanted { if_too_few } else { "" };
    Err(format!("it takes {words}, and has {premises}{advice}"))
}

/// The conclusion of a rule whose shape is right, or the side condition that fails.
/// An axiom may have any type, so it is given the one that was `stated`.
pub(super) fn conclude(
    rule: TypingRule,
    term: &Term,
    premises: &[Premise],
    stated: TypeId,
    types: &mut Types,
) -> Result<Judgement, String> {
    use TypingRule::*;
    let ty = Conditions { premises, types }.conclusion_type(rule, stated)?;
    let mut conclusion = Judgement { ty, ..Judgement::default() };
    if let Kind::Free(name) = term.kind() {
        let assumed = if rule == AxV {
            bag(types.elements(ty).unwrap_or_default().to_vec())
        } else {
            vec![ty]
        };
        conclusion.context.extend((!assumed.is_empty()).then_some((*name, assumed)));
    }
    let Counters { b, e, s } = &mut conclusion.counters;
    match rule {
        AeC1 | AeC2 => *b = 1,
        BgC => *e = 1,
        AeP | AiP | DrP => *s = 1,
        _ => {}
    }
    for Premise { judgement, .. } in premises {
        *b = b.saturating_add(judgement.counters.b);
        *e = e.saturating_add(judgement.counters.e);
        *s = s.saturating_add(judgement.counters.s);
        for (name, assumed) in &judgement.context {
            conclusion.context.entry(*name).or_default().extend(assumed);
        }
    }
    conclusion.context.values_mut().for_each(|assumed| assumed.sort_unstable());
    Ok(conclusion)
}

struct Conditions<'c> {
    premises: &'c [Premise],
    types: &'c mut Types,
}

impl Conditions<'_> {
    fn conclusion_type(&mut self, rule: TypingRule, stated: TypeId) -> Result<TypeId, String> {
        use TypingRule::*;
        let premises = self.premises;
        let ty = |index: usize| premises[index].judgement.ty;
        let all_from = |start: usize| bag((start..premises.len()).map(ty));
        Ok(match rule {
            Ax | AxC | AxN => stated,
            AxV if self.types.elements(stated).is_some() => stated,
            AxV => return Err(self.unfit("a variable's type must be a multiset", stated)),

            Abs | AiC | AbsN => self.function_type(&premises[0]),
            AbsV => {
                let calls = premises.iter().map(|premise| self.function_type(premise)).collect();
                self.types.multiset(calls)
            }
            AiP => {
                self.require_one_of("the body", ty(0), &["a", "b", "n"])?;
                self.require_tight("the bound variable's multiset", &premises[0].bound)?;
                self.types.base("a")
            }

            App | AeC1 | AppV => {
                let function =
                    if rule == AppV { self.only_element("the function", ty(0))? } else { ty(0) };
                let (domain, result) = self.arrow(function)?;
                self.require_argument(ty(1), &domain, "the function's domain")?;
                result
            }
            AppN => {
                let (domain, result) = self.arrow(ty(0))?;
                self.require_arguments(&all_from(1), &domain, "the function's domain")?;
                result
            }
            AeC2 => {
                let (domain, result) = self.arrow(ty(0))?;
                self.require_one_of("the argument", ty(1), &["n"])?;
                self.require_tight("the function's domain", &domain)?;
                result
            }
            AeP => {
                self.require_one_of("the function", ty(0), &["n"])?;
                self.require_one_of("the argument", ty(1), &["b", "n"])?;
                self.types.base("n")
            }

            Es | EsC | EsV => {
                self.require_argument(ty(1), &premises[0].bound, "the bound variable's multiset")?;
                ty(0)
            }
            EsN => {
                self.require_arguments(
                    &all_from(1),
                    &premises[0].bound,
                    "the bound variable's multiset",
                )?;
                ty(0)
            }
            EsP => {
                self.require_one_of("the argument", ty(1), &["n"])?;
                self.require_tight("the bound variable's multiset", &premises[0].bound)?;
                ty(0)
            }

            Bg | BgC => self.types.multiset(all_from(0)),
            BgP => self.types.base("b"),
            Dr | DrC => self.only_element("the body", ty(0))?,
            DrP => {
                self.require_one_of("the body", ty(0), &["n"])?;
                self.types.base("n")
            }
        })
    }

    fn unfit(&self, condition: &str, ty: TypeId) -> String {
        format!("{condition}, but it is {}", show(self.types, ty))
    }

    fn function_type(&mut self, body: &Premise) -> TypeId {
        let domain = self.types.multiset(body.bound.clone());
        self.types.arrow(domain, body.judgement.ty)
    }

    fn arrow(&self, ty: TypeId) -> Result<(Bag, TypeId), String> {
        match *self.types.get(ty) {
            Type::Arrow(domain, result) => {
                Ok((bag(self.types.elements(domain).unwrap_or_default().to_vec()), result))
            }
            _ => Err(self.unfit("the function's type must be an arrow M → τ", ty)),
        }
    }

    fn only_element(&self, whose: &str, ty: TypeId) -> Result<TypeId, String> {
        match self.types.elements(ty) {
            Some(&[only]) => Ok(only),
            _ => {
                Err(self
                    .unfit(&format!("{whose}'s type must be a multiset of exactly one type"), ty))
            }
        }
    }

    fn require_one_of(&self, whose: &str, ty: TypeId, allowed: &[&str]) -> Result<(), String> {
        match self.types.get(ty) {
            Type::Base(name) if allowed.contains(&name.as_str()) => Ok(()),
            _ => Err(self.unfit(&format!("{whose}'s type must be {}", allowed.join(" or ")), ty)),
        }
    }

    fn require_tight(&self, what: &str, bag: &[TypeId]) -> Result<(), String> {
        match bag.iter().all(|&ty| is_tight_constant(self.types, ty)) {
            true => Ok(()),
            false => Err(format!(
                "{what} must hold only a, b and n, but it is {}",
                show_bag(self.types, bag)
            )),
        }
    }

    fn require_argument(&self, ty: TypeId, wanted: &Bag, what: &str) -> Result<(), String> {
        match self.types.elements(ty).is_some_and(|elements| bag(elements.to_vec()) == *wanted) {
            true => Ok(()),
            false => Err(self.unfit(
                &format!("the argument's type must be {what}, {}", show_bag(self.types, wanted)),
                ty,
            )),
        }
    }

    fn require_arguments(&self, found: &Bag, wanted: &Bag, what: &str) -> Result<(), String> {
        if found == wanted {
            return Ok(());
        }
        let [found, wanted] = [found, wanted].map(|bag| show_bag(self.types, bag));
        Err(format!(
            "the argument needs one premise for each type of {what}, {wanted}, but its premises give {found}"
        ))
    }
}
