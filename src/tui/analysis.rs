//! What the worker finds out about the current term: first where it ends, and then its derivation.

use std::sync::Arc;

use super::app::App;
use super::opening::Written;
use super::worker::{Lane, drop_elsewhere, let_the_frame_pass};
use crate::export::{normal_form, s_differs};
use crate::limits::{Budget, Limit, Limits};
use crate::reduce::{Evaluation, RedexNumber, Reduction, Step, StepRule, evaluate, simulate};
use crate::session::Link;
use crate::syntax::{Printer, Reach, Scope};
use crate::term::{Calculus, Embedding, Term};
use crate::typing::{Bug, Derivation, System, Typing, derive};

/// How much of a term gets its names for the screen. An export of a larger one is cut there too.
pub(super) const NAMED_NODES: usize = 5_000_000;
/// From this many nodes on, freeing takes a good part of a frame.
const LARGE: usize = 10_000;

#[derive(Default)]
pub(super) struct Analysis {
    pub forecast: Option<Arc<Forecast>>,
    pub image: Option<Result<Image, Limit>>,
    pub typed: Typed,
    /// It will not be ready for the next frame, so that frame goes first.
    pub is_slow: bool,
}

pub(super) struct Forecast {
    /// Only where every path has the same counts.
    pub evaluation: Option<Evaluation>,
    pub size: Option<u128>,
    /// If the term is a normal form, what kind.
    pub description: Option<String>,
    pub normal_size: Option<u128>,
    pub s_differs: Option<String>,
}

pub(super) struct Image {
    /// Named apart.
    pub term: Term,
    pub scope: Scope,
    /// The last step's rule, and the bang steps that lead from the image before to this one.
    pub simulation: Option<(StepRule, Vec<Step>)>,
}

#[derive(Default)]
pub(super) enum Typed {
    #[default]
    Pending,
    /// This reduction has no types to show.
    NotOffered,
    Inferred(Arc<Derivation>, Scope),
    Written(Written),
    Clash(Option<Term>),
    Loop,
    Limit(Limit),
    Bug(Bug),
}

impl Typed {
    pub fn derivation(&self) -> Option<(&Arc<Derivation>, &Scope)> {
        match self {
            Self::Inferred(derivation, scope)
            | Self::Written(Written { derivation, scope, .. }) => Some((derivation, scope)),
            _ => None,
        }
    }
}

impl App {
    /// The system that the Derivation pane infers in. `None` while it shows a written derivation.
    pub fn system(&self) -> Option<System> {
        let written = self.written.contains_key(&self.current.id).then_some(None);
        let systems = System::of(self.current.reduction.calculus).into_iter().map(Some);
        let round: Vec<_> = written.into_iter().chain(systems).collect();
        *round.get(self.system_turns % round.len().max(1))?
    }

    /// The embedding, if the Derivation pane types the image and not the term.
    pub fn typed_image(&self) -> Option<Embedding> {
        let reduction = self.current.reduction;
        let is_foreign =
            self.system().is_some_and(|system| system.calculus() != reduction.calculus);
        Embedding::of(reduction.calculus).filter(|_| reduction.has_diamond() && is_foreign)
    }

    pub fn image_is_shown(&self) -> bool {
        self.typed_image().is_some()
            || self.shows_image && Embedding::of(self.current.reduction.calculus).is_some()
    }

    pub fn analyse(&mut self) {
        let old = std::mem::take(&mut self.analysis);
        let is_slow = old.is_large() || self.current.term.nodes() as usize > LARGE;
        self.analysis.is_slow = is_slow;
        if old.is_large() {
            drop_elsewhere(old);
        }
        let (term, reduction, scope) =
            (self.current.term.clone(), self.current.reduction, self.current.scope.clone());
        let history = self.session.history();
        let last = match history[self.current.id].link {
            Link::Step { from, redex, .. } => Some((history[from].term.clone(), redex)),
            _ => None,
        };
        let embedding = Embedding::of(reduction.calculus).filter(|_| self.image_is_shown());
        let input = history[history.typed_origin(self.current.id).0.root].term.clone();
        let work = move |budget: &mut Budget| {
            if is_slow {
                let_the_frame_pass();
            }
            let image = embedding.map(|embedding| {
                Image::of(&term, last, reduction, embedding, &mut budget.aside(u64::MAX))
            });
            (image, Forecast::of(&term, &input, reduction, &scope, budget))
        };
        self.work(
            Lane::Analysis,
            "counting the steps",
            self.loader.limits,
            work,
            |app, (image, forecast)| {
                (app.analysis.image, app.analysis.forecast) = (image, Some(Arc::new(forecast)));
                app.infer();
            },
        );
    }

    fn infer(&mut self) {
        let evaluation =
            self.analysis.forecast.as_ref().and_then(|forecast| forecast.evaluation.clone());
        let (Some(system), Some(evaluation)) = (self.system(), evaluation) else {
            return self.show_typed(
                self.written
                    .get(&self.current.id)
                    .cloned()
                    .map_or(Typed::NotOffered, Typed::Written),
            );
        };
        let (term, calculus, alphabet) =
            (self.current.term.clone(), self.current.reduction.calculus, self.look.alphabet);
        let own_scope = self.typed_image().is_none().then(|| self.current.scope.clone());
        let work = move |budget: &mut Budget| {
            let scope = own_scope.unwrap_or_else(|| image_scope(&term));
            match derive(
                &term,
                calculus,
                &evaluation,
                system,
                Printer::folding(&scope).in_alphabet(alphabet),
                budget,
            ) {
                Typing::Typable(derivation) => Typed::Inferred(Arc::new(derivation), scope),
                Typing::Clash(term) => Typed::Clash(term),
                Typing::Loop(_) => Typed::Loop,
                Typing::Bug(bug) => Typed::Bug(bug),
                Typing::Limit(limit) => Typed::Limit(limit),
            }
        };
        let limits = Limits { max_output: NAMED_NODES, ..self.loader.limits };
        self.work(Lane::Analysis, "building the derivation", limits, work, Self::show_typed);
    }

    fn show_typed(&mut self, typed: Typed) {
        self.panes.derivation.show(&typed);
        self.analysis.typed = typed;
    }
}

fn image_scope(term: &Term) -> Scope {
    Scope::new(Calculus::Bang).hiding(term.free_names())
}

impl Analysis {
    fn is_large(&self) -> bool {
        let normal = self
            .forecast
            .iter()
            .flat_map(|forecast| &forecast.evaluation)
            .flat_map(|evaluation| &evaluation.term);
        let mut terms = normal.chain(self.image.iter().flatten().map(|image| &image.term));
        terms.any(|term| term.nodes() as usize > LARGE)
            || self.typed.derivation().is_some_and(|(derivation, _)| derivation.len() > LARGE)
    }
}

impl Forecast {
    fn of(
        term: &Term,
        input: &Term,
        reduction: Reduction,
        scope: &Scope,
        budget: &mut Budget,
    ) -> Self {
        let evaluation = reduction.has_diamond().then(|| evaluate(term, reduction, budget));
        let normal = evaluation.as_ref().and_then(Evaluation::normal_form);
        Self {
            size: term.size(reduction.calculus).ok(),
            description: reduction
                .is_normal(term)
                .then(|| normal_form(term, input, reduction, scope)),
            normal_size: normal.and_then(|normal| normal.size(reduction.calculus).ok()),
            s_differs: normal.filter(|_| reduction.calculus == Calculus::Bang).and_then(s_differs),
            evaluation,
        }
    }
}

impl Image {
    fn of(
        term: &Term,
        last: Option<(Term, RedexNumber)>,
        reduction: Reduction,
        embedding: Embedding,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut simulation = None;
        if let Some((before, number)) = last
            && let Some(redex) = reduction.redex(&before, number, budget)?
        {
            simulation = Some((redex.rule, simulate(&before, &redex, embedding, budget)?));
        }
        let scope = image_scope(term);
        let term = Printer::folding(&scope)
            .name_apart(&embedding.image(term, budget)?, Reach::nodes(NAMED_NODES));
        Ok(Self { term, scope, simulation })
    }
}
