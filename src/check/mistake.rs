//! Every fault that work can have, and the one place where it is put in words.

use std::cmp::Ordering;
use std::fmt;

use super::arrow::rules_of;
use super::slip::CAPTURED;
use crate::calculus::Calculus;
use crate::plural::listed;
use crate::reduce::{Arrow, Counts, Flaw, Order, Reduction, StepRule};
use crate::term::{Constructor, Name};
use crate::typing::{System, TypingRule};

/// A `String` in it is a term or a type as it is shown, unless its comment says otherwise.
#[derive(Clone, Debug)]
pub(crate) enum Mistake {
    // One arrow.
    NoSuchStep {
        arrow: Arrow,
        slip: Option<&'static str>,
        reducts: Reducts,
    },
    OtherRule {
        stated: Arrow,
        real: StepRule,
    },
    ForeignRule {
        stated: StepRule,
        real: Option<StepRule>,
        calculus: Calculus,
    },
    BetaAsOneStep([StepRule; 2]),
    FrozenBeta,
    SubstitutionAfterBetas,
    Unreachable(Unreachable),
    /// The step is right without the end of its line.
    ReasonInTerm(String),
    RuleInTerm {
        word: String,
        calculus: Calculus,
    },
    NotTheSame,
    NotARenaming,
    /// With the redex that it takes and the term that this gives, unless it has stopped.
    OtherStrategy {
        order: &'static Order,
        due: Option<[String; 2]>,
    },
    NotOnTheWay(&'static Order),

    // A sequence as a whole.
    NotSingleSteps,
    NotNormal,
    GoesOn(&'static Order),
    OnlyEqualToNormal(Reduction),
    /// It starts from a term that no step before it has reached.
    Gap,
    TooManySteps {
        taken: usize,
        most: usize,
    },
    TooFewSteps(usize),
    HasNormalForm,
    OnePath,
    NotMet,
    InWitness(Box<Self>),
    NoWitness(Flaw),

    // A derivation.
    /// With the words of the rule's own figure.
    BrokenRule(TypingRule, String),
    OpenGoal,
    NoPremise,
    /// It cites a line with this number, which is none of its premises.
    OtherPremise(usize),
    NotTight(System),
    NoCounters,

    // Work that answers another question.
    Absent(&'static str),
    OtherCalculus {
        asked: Calculus,
        found: Calculus,
        was_chosen: bool,
    },
    OtherSystem {
        asked: System,
        found: System,
    },
    OtherTerm(String),
    OtherJudgement {
        part: &'static str,
        asked: String,
    },

    // A short answer.
    /// With a sentence that points at the first thing that was miscounted.
    Hinted(Box<Self>, String),
    Miscounted {
        given: Counts,
        real: Counts,
    },
    NotAnImage,
    /// The image differs at this part.
    OtherImage(String),
    Misplaced {
        part: String,
        right: Constructor,
        given: Constructor,
        calculus: Calculus,
    },
    MissedRedex(StepRule),
    TooManyRedexes(StepRule),
    NoRedex(String),
    OtherRedex,
    OtherType(TypingRule),
    NoClash,
    AroundClash,
    ForeignClash,
    OnlyTheRedex,
    NewVariable(Name),
    NotTheReduct {
        rule: StepRule,
        is_at_a_distance: bool,
    },
    NoEnd,
    /// How the given number stands to the right one.
    OtherNumber(Ordering),
    /// With the lecturer's words, which may be none.
    WrongOption {
        option: char,
        why: String,
    },
    MissedOption,

    // Variables, and how a term is written.
    NotInTheTerm(Name),
    Defined(Name),
    Bound(Name),
    MissedFreeVariable,
    Regrouped,
    MissingPair,
    SparePair,
    SharedName(Name),
    Abbreviated(Name),
    Unsubstituted,
    Missubstituted,
    Captured,

    // A term that was to pass tests.
    FailedTest {
        test: String,
        gave: Gave,
    },
    FailedHiddenTest,
    Forbidden(Name),
    /// It is no application of these names.
    NotOnly(Vec<Name>),
    Unbound(Name),
    UsesItself(Name),

    /// What a comment, a field, a judgement or a stored step states is false. Whoever worked out
    /// the truth gives the words.
    Untrue(String),
}

/// What the left side of a test came to.
#[derive(Clone, Debug)]
pub(crate) enum Gave {
    Term(String),
    NoNormalForm,
    /// It takes more than so many steps.
    TooLate(u64),
}

/// The first few steps that a term does have.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reducts {
    pub shown: Vec<(Arrow, String)>,
    pub count: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Unreachable {
    ByWeakSteps,
    OtherNormalForm,
    AmongAll(usize),
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason())?;
        match self {
            Self::NoSuchStep { arrow, reducts, .. } => write!(f, ". {}", reducts.words(*arrow)),
            Self::NoEnd => f.write_str(". Its steps never end"),
            Self::OtherStrategy { due: Some([redex, reduct]), .. } => {
                write!(f, ". The redex that was due is {redex}, which gives {reduct}")
            }
            _ => Ok(()),
        }
    }
}

impl Mistake {
    /// Whether more work may mend it, without any being taken back.
    pub fn is_unfinished(&self) -> bool {
        matches!(
            self,
            Self::NotNormal
                | Self::GoesOn(_)
                | Self::TooFewSteps(_)
                | Self::OnePath
                | Self::NotMet
                | Self::OpenGoal
                | Self::Absent(_)
        )
    }

    /// What is wrong, without the steps that would have been right.
    pub fn reason(&self) -> String {
        match self {
            Self::NoSuchStep { arrow, slip, .. } => {
                let kind = match arrow {
                    Arrow::Beta | Arrow::Rule(StepRule::PlainBeta) => "β-".into(),
                    Arrow::Rule(rule) => format!("{rule} "),
                    _ => String::new(),
                };
                let slip = slip.map(|slip| format!(": {slip}")).unwrap_or_default();
                format!("no {kind}step of the term before gives this one{slip}")
            }
            Self::OtherRule { stated, real } => format!("this step is {real}, not {}", stated.label()),
            Self::ForeignRule { stated, real, calculus } => foreign_rule(*stated, *real, *calculus),
            Self::BetaAsOneStep([first, second]) => format!(
                "that takes more than one step: {first} and then {second}. Write `→β` for the two together"
            ),
            Self::FrozenBeta => "that β-step is in a frozen part, where weak reduction does not go".into(),
            Self::SubstitutionAfterBetas => "β-steps leave no substitution behind; for other steps write `→*`".into(),
            Self::Unreachable(why) => {
                let why = match why {
                    Unreachable::ByWeakSteps => " by weak steps".into(),
                    Unreachable::OtherNormalForm => ": their normal forms differ".into(),
                    Unreachable::AmongAll(terms) => format!(": it is none of the {terms} terms that can be reached"),
                };
                format!("the term before does not reduce to this one{why}")
            }
            Self::ReasonInTerm(reason) => format!(
                "`{reason}` is read as a part of the term, and the step is right without it; put `--` before a step's reason"
            ),
            Self::RuleInTerm { word, calculus } => format!(
                "`{word}` is read as a part of the term: a rule's name touches the arrow and has a space \
                 after it, as in `→{} t`, and {}",
                StepRule::of(*calculus)[0],
                rules_of(*calculus)
            ),
            Self::NotTheSame => "`=` renames, unfolds and folds, and carries out only the substitution that the \
                arrow before it has made. For a step write `→` or `→β`, and for equal terms `=β`".into(),
            Self::NotARenaming => "this is no renaming: the two terms differ in more than the names of bound variables".into(),
            Self::OtherStrategy { order, due: Some(_) } => {
                format!("this is a β-step, but not that of {}, which takes {}", order.title, order.takes)
            }
            Self::OtherStrategy { order, due: None } => {
                format!("{} takes no more steps: the term before is a {}", order.title, order.stops_at)
            }
            Self::NotOnTheWay(order) => format!("{} does not lead from the term before to this one", order.title),

            Self::GoesOn(order) => format!("{} does not stop here: this is no {} yet", order.title, order.stops_at),
            Self::NotSingleSteps => "single steps were asked for; write each one out".into(),
            Self::NotNormal => "a normal form was asked for, and this term still has a redex".into(),
            Self::OnlyEqualToNormal(reduction) => {
                format!("the {} was asked for, and this term is only equal to it", reduction.normal_form())
            }
            Self::Gap => "no step above leads to this term".into(),
            Self::TooManySteps { taken, most } => format!("that way takes {taken} steps, and there is one of at most {most}"),
            Self::TooFewSteps(asked) => format!("{asked} steps were asked for, and there are fewer"),
            Self::HasNormalForm => "the term does have a normal form".into(),
            Self::OnePath => "two different first steps were asked for".into(),
            Self::NotMet => "the two paths have not come to the same term".into(),
            Self::InWitness(mistake) => format!("in the witness, {mistake}"),
            Self::NoWitness(flaw) => format!("in the witness, {flaw}"),

            Self::BrokenRule(rule, why) => format!("{rule}: {why}"),
            Self::NoPremise => "this judgement is no premise of any other".into(),
            Self::OtherPremise(number) => format!("the line numbered {number} is no premise of this judgement"),
            Self::OpenGoal => "the derivation still has an open goal".into(),
            Self::NotTight(system) => {
                let why = match system.constants() {
                    [] => format!("system {system} has none"),
                    constants => format!("this conclusion has other types than {}", listed(constants)),
                };
                format!("a tight derivation was asked for, and {why}")
            }
            Self::NoCounters => "the counters (b,e,s) were asked for, and the conclusion has none".into(),

            Self::Absent(work) => format!("{work} was asked for, and there is none"),
            Self::OtherCalculus { asked, found, was_chosen } => {
                let advice = if *was_chosen { String::new() } else { format!("; `--calculus {found}` asks about that") };
                format!("the question is about {asked}, and this is about {found}{advice}")
            }
            Self::OtherSystem { asked, found } => {
                format!("the question is about system {asked}, and this is in {found}")
            }
            Self::OtherTerm(asked) => format!("this is not the term that was asked about, {asked}"),
            Self::OtherJudgement { part, asked } => {
                format!("this {part} is not that of the judgement that was asked for, {asked}")
            }

            Self::Hinted(mistake, hint) => format!("{mistake}. {hint}"),
            Self::Miscounted { given, real } => miscounted(*given, *real),
            Self::OtherImage(part) => format!("the translation does not give {part} at that place"),
            Self::NotAnImage => "without its ! and its der, that is another term than the one that was given".into(),
            Self::Misplaced { part, right, given, calculus } => {
                format!("{part} {}", misplaced(*right, *given, *calculus))
            }
            Self::MissedRedex(rule) => format!("you have missed a {rule} redex"),
            Self::TooManyRedexes(rule) => format!(
                "that is too many {rule}. Count a part only if the rule fits it as it stands, and it is not frozen"
            ),
            Self::NoRedex(term) => format!("{term} is no redex of this term"),
            Self::OtherRedex => "that is the step of another redex".into(),
            Self::OtherType(rule) => format!("by {rule}, {}", rule.in_plain_words()),
            Self::NoClash => "that part is no clash. A clash is a bang that is applied, or an abstraction where a \
                bang is needed".into(),
            Self::AroundClash => "that holds a clash; type only the part that is one".into(),
            Self::ForeignClash => "that is a clash, but this term does not have it outside every bang".into(),
            Self::OnlyTheRedex => "that is what the redex gives; now put the rest of the term around it".into(),
            Self::NewVariable(name) => format!("{name} is free in your term, and a step never sets a variable free"),
            Self::NotTheReduct { rule, is_at_a_distance } => {
                let schema = rule.statement().schema();
                let schema = if *is_at_a_distance { schema.into() } else { without_lists(schema) };
                format!("that is not what the rule gives, which is  {schema}")
            }
            Self::NoEnd => "after so many steps, the term still has a redex".into(),
            Self::OtherNumber(order) => format!("that is too {}", if order.is_lt() { "low" } else { "high" }),
            Self::WrongOption { option, why } if why.is_empty() => format!("({option}) is not right"),
            Self::WrongOption { option, why } => format!("({option}) is not right: {}", why.trim_end_matches('.')),
            Self::MissedOption => "what you chose is right, but another option is right too".into(),

            Self::NotInTheTerm(name) => format!("{name} does not stand in this term"),
            Self::Defined(name) => format!("{name} is the name of a definition, and no variable"),
            Self::Bound(name) => format!("{name} is bound wherever it stands"),
            Self::MissedFreeVariable => "a free variable is missing. Ask at each place whether a λ binds the name there".into(),
            Self::Regrouped => "that is another term. Application groups to the left, and a λ reaches as far right as it can".into(),
            Self::MissingPair => "a pair of parentheses is still missing. A whole body needs one too".into(),
            Self::SparePair => "a pair of parentheses can still go".into(),
            Self::SharedName(name) => format!("the name {name} still serves two variables"),
            Self::Abbreviated(name) => format!("the question has no {name}; write that part out"),
            Self::Unsubstituted => "a substitution is not carried out yet".into(),
            Self::Missubstituted => "that is another term. A substitution replaces each free occurrence, and no bound one".into(),
            Self::Captured => CAPTURED.into(),

            Self::FailedTest { test, gave } => match gave {
                Gave::Term(term) => format!("the test {test} fails: its left side gives {term}"),
                Gave::NoNormalForm => format!("the test {test} fails: its left side has no normal form"),
                Gave::TooLate(most) => format!("the test {test} fails: its left side takes more than {most} β-steps"),
            },
            Self::FailedHiddenTest => "one of the hidden tests fails".into(),
            Self::Forbidden(name) => format!("this answer may not use {name}"),
            Self::NotOnly(names) => format!("this answer must be an application of {}, with no λ and no other name", listed(names)),
            Self::Unbound(name) => format!("{name} is free in this term; bind it with a λ"),
            Self::UsesItself(name) => format!("{name} is not defined yet; a definition that uses itself starts with `rec`"),

            Self::Untrue(why) => why.clone(),
        }
    }
}

impl Reducts {
    pub const MOST_SHOWN: usize = 12;

    fn words(&self, arrow: Arrow) -> String {
        let shown =
            self.shown.iter().map(|(arrow, reduct)| format!("\n  →{} {reduct}", arrow.label()));
        let shown: String = shown.collect();
        match (arrow, self.count) {
            (Arrow::Beta, 0) => "That term has no β-step".into(),
            (Arrow::Beta, _) => format!("Its β-steps give:{shown}"),
            (_, 0) => "That term is a normal form".into(),
            (_, 1) => format!("Its one reduct is:{shown}"),
            (_, 2..=Self::MOST_SHOWN) => format!("Its reducts are:{shown}"),
            (_, count) => format!("The first of its {count} reducts are:{shown}"),
        }
    }
}

/// A rule's schema for a redex whose list `L` is empty.
fn without_lists(schema: &str) -> String {
    schema.replace("L⟨λx.t⟩", "(λx.t)").replace("L⟨", "").replace('⟩', "")
}

fn foreign_rule(stated: StepRule, real: Option<StepRule>, calculus: Calculus) -> String {
    let owner =
        Calculus::WITH_THEORY.iter().copied().find(|&other| StepRule::of(other).contains(&stated));
    let advice = match (real, owner) {
        (Some(real), _) => format!("; this step is {real}"),
        (None, Some(owner)) => format!("; {stated} is a rule of {owner}"),
        (None, None) => String::new(),
    };
    format!("{stated} is no {calculus} rule: {}{advice}", rules_of(calculus))
}

fn miscounted(given: Counts, real: Counts) -> String {
    let compare = |given: u128, real: u128| match given.cmp(&real) {
        Ordering::Less => "too low",
        Ordering::Equal => "right",
        Ordering::Greater => "too high",
    };
    let advice = if (given.b, given.e) == (real.e, real.b) { ". They are swapped" } else { "" };
    format!("b is {}, and e is {}{advice}", compare(given.b, real.b), compare(given.e, real.e))
}

/// What a part of an image has, or lacks, where the right one starts with another constructor.
fn misplaced(right: Constructor, given: Constructor, calculus: Calculus) -> &'static str {
    let by_value = calculus.substitutes_only_values();
    match (right, given) {
        (Constructor::Bang, _) if by_value => {
            "lacks a !: by value, each variable and each abstraction gets one, unless it is applied"
        }
        (Constructor::Bang, _) => "lacks a !: by name, each argument gets one",
        (Constructor::Der, _) => "lacks a der: by value, a function that is no value gets one",
        (_, Constructor::Der) if by_value => {
            "has a der too many: a value that is applied loses its ! instead"
        }
        (_, Constructor::Der) => "has a der, and by name there is none",
        _ if by_value => {
            "has a ! too many: only a value gets one, and loses it where it is applied"
        }
        _ => "has a ! too many: by name, only an argument gets one",
    }
}
