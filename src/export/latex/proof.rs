//! A derivation as proof trees, split into named parts where one tree would not fit a page.

use std::collections::VecDeque;

use super::inference::Inferences;
use super::math::Math;
use crate::limits::Limit;
use crate::notation::Construct;
use crate::syntax::{Alphabet, Written};
use crate::typing::{Derivation, NodeId, Shorthand};

/// Widths are estimated in characters of the text form.
const PAGE_WIDTH: usize = 170;
const JUDGEMENT_WIDTH: usize = 130;
const PAGE_HEIGHT: usize = 16;
const LABEL_WIDTH: usize = 8;
const GAP: usize = 3;
const NAME_WIDTH: usize = 5;

/// The context, the term and the type of a judgement.
type JudgementPart = fn(&mut Math, &Derivation, NodeId) -> Written;
const PIECES: [(&str, JudgementPart); 3] = [
    ("\\Gamma", |math, derivation, id| math.context_of(derivation, id)),
    ("t", |math, derivation, id| math.term_of(derivation, id)),
    ("\\sigma", |math, derivation, id| math.type_of(derivation, id)),
];

#[derive(Clone, Copy, Default)]
struct ProofExtent {
    width: u16,
    height: u8,
    /// Whether the node starts a part of its own.
    is_cut: bool,
    /// Which pieces of its judgement are named, and given below the tree.
    is_named: [bool; 3],
}

struct PrintedProof<'p> {
    derivation: &'p Derivation,
    root: NodeId,
    plans: Vec<ProofExtent>,
    /// The parts that are referred to and not yet written.
    waiting: VecDeque<NodeId>,
    parts: usize,
    /// The named pieces of the part that is being written.
    abbreviations: Vec<(String, JudgementPart, NodeId)>,
    abbreviated: usize,
}

pub(super) fn write(derivation: &Derivation, root: NodeId, math: &mut Math) -> Written {
    let plans = plan(derivation, root, math)?;
    let is_split = plans.iter().any(|plan| plan.is_cut);
    let (waiting, abbreviations) = (VecDeque::from([root]), Vec::new());
    let mut proof =
        PrintedProof { derivation, root, plans, waiting, parts: 1, abbreviations, abbreviated: 0 };
    let mut number = 0;
    while let Some(part) = proof.waiting.pop_front() {
        math.push("\\bangFigure{")?;
        math.push(&if is_split {
            format!("\\bangPart{} \\;=\\; ", math.index(number))
        } else {
            String::new()
        })?;
        Inferences::of(math).tree(math, |math| proof.tree(part, math))?;
        math.push("}\n")?;
        for (name, piece, id) in proof.abbreviations.drain(..) {
            math.line(|math| {
                math.push(&format!("{name} = ")).and_then(|()| piece(math, derivation, id))
            })?;
        }
        number += 1;
    }
    math.legend(derivation)
}

/// The root's judgement alone.
pub(super) fn conclusion(derivation: &Derivation, math: &mut Math) -> Written {
    math.line(|math| {
        judgement(derivation, NodeId::ROOT, math, |index, math| {
            PIECES[index].1(math, derivation, NodeId::ROOT)
        })
    })
}

fn judgement(
    derivation: &Derivation,
    id: NodeId,
    math: &mut Math,
    mut piece: impl FnMut(usize, &mut Math) -> Written,
) -> Written {
    let counters = derivation.final_counters(id);
    let form = if counters.is_some() { Construct::CountedJudgement } else { Construct::Judgement };
    let counters = counters.unwrap_or_default();
    math.fill(form, |math, letter| match letter {
        'G' => piece(0, math),
        't' => piece(1, math),
        'T' => piece(2, math),
        'b' => math.push(&counters.b.to_string()),
        'e' => math.push(&counters.e.to_string()),
        _ => math.push(&counters.s.to_string()),
    })
}

/// Measures each subtree, premises first, and cuts off the widest premises until it fits.
fn plan(derivation: &Derivation, root: NodeId, math: &Math) -> Result<Vec<ProofExtent>, Limit> {
    const LEAST_BYTES: u64 = 50;
    let mut least_output = derivation.subtree(root).len() as u64 * LEAST_BYTES;
    math.output.expect(least_output)?;
    let mut plans = vec![ProofExtent::default(); derivation.subtree(root).len()];
    let at = |id: NodeId| id.index() - root.index();
    for id in derivation.subtree(root).rev() {
        let brief = derivation.brief_judgement(id, math.printer, JUDGEMENT_WIDTH);
        let mut widths =
            [&brief.context, &brief.term, &brief.ty].map(|piece| piece.chars().count());
        if let Some(shorthand) = &math.style.shorthand {
            [widths[0], widths[2]] = short_widths(derivation, id, shorthand);
        }
        // A term that is elided at some depth is long, however little of it was shown.
        widths[1] += if brief.term.contains('…') { JUDGEMENT_WIDTH } else { 0 };
        least_output += widths.iter().sum::<usize>() as u64;
        math.output.expect(least_output)?;
        let mut is_named = [false; 3];
        while widths.iter().sum::<usize>() > JUDGEMENT_WIDTH {
            let widest = (0..3).max_by_key(|&index| widths[index]).unwrap_or_default();
            (widths[widest], is_named[widest]) = (NAME_WIDTH, true);
        }
        let own = widths.iter().sum::<usize>() + derivation.counters(id).map_or(5, |_| 10);

        let mut premises: Vec<_> = derivation.premises(id).map(at).collect();
        premises.sort_by_key(|&premise| std::cmp::Reverse(plans[premise].width));
        let is_range = premises.len() > Inferences::of(math).most_premises();
        let mut above: usize =
            premises.iter().map(|&premise| usize::from(plans[premise].width) + GAP).sum();
        let mut height = 0;
        for plan in premises {
            let plan = &mut plans[plan];
            plan.is_cut = is_range || above > PAGE_WIDTH || usize::from(plan.height) >= PAGE_HEIGHT;
            above -=
                if plan.is_cut { usize::from(plan.width).saturating_sub(NAME_WIDTH) } else { 0 };
            height = height.max(if plan.is_cut { 1 } else { plan.height });
        }
        // A label stands beside its own rule, under the labels of the premises.
        let width = (own + LABEL_WIDTH).max(if is_range { 0 } else { above });
        plans[at(id)] =
            ProofExtent { width: width as u16, height: height + 1, is_cut: false, is_named };
    }
    Ok(plans)
}

/// Those of the context and of the type.
fn short_widths(derivation: &Derivation, id: NodeId, shorthand: &Shorthand) -> [usize; 2] {
    let [mut context, mut ty] =
        [(); 2].map(|()| shorthand.abbreviated(&derivation.types, JUDGEMENT_WIDTH));
    for assumption in derivation.context(id).assumptions {
        context.sign(assumption.name.as_str());
        context.sign(" : , ");
        context.multiset(&assumption.types);
    }
    ty.ty(derivation.ty(id));
    [context, ty].map(|piece| piece.text(Alphabet::Unicode).chars().count())
}

impl PrintedProof<'_> {
    fn plan(&self, id: NodeId) -> ProofExtent {
        self.plans[id.index() - self.root.index()]
    }

    fn refer_to(&mut self, id: NodeId, math: &Math) -> String {
        self.waiting.push_back(id);
        self.parts += 1;
        format!("\\bangPart{}", math.index(self.parts - 1))
    }

    /// It recurses no deeper than a page is high.
    fn tree(&mut self, id: NodeId, math: &mut Math) -> Written {
        let derivation = self.derivation;
        let (inferences, rule) = (Inferences::of(math), derivation.rule(id));
        let premises: Vec<_> = derivation.premises(id).collect();
        // More premises than the package can draw are shown as a range of parts.
        let is_range = premises.len() > inferences.most_premises();
        let drawn = if is_range { 1 } else { premises.len() };
        inferences.premises(rule, drawn, math, |place, math| {
            let names = match premises[place] {
                _ if is_range => {
                    let names: Vec<_> =
                        premises.iter().map(|&one| self.refer_to(one, math)).collect();
                    format!("{} \\;\\cdots\\; {}", names[0], names[names.len() - 1])
                }
                premise if self.plan(premise).is_cut => self.refer_to(premise, math),
                premise => return self.tree(premise, math),
            };
            inferences.assumption(&names, math)
        })?;
        judgement(derivation, id, math, |index, math| {
            let (letter, piece) = PIECES[index];
            if !self.plan(id).is_named[index] {
                return piece(math, derivation, id);
            }
            self.abbreviated += 1;
            // The types that have names already may be called σ₁.
            let prime =
                if letter == "\\sigma" && math.style.shorthand.is_some() { "'" } else { "" };
            let name = format!("{letter}{prime}_{}", math.index(self.abbreviated));
            self.abbreviations.push((name.clone(), piece, id));
            math.push(&name)
        })?;
        inferences.end_conclusion(math)
    }
}
