//! Runs a pattern's tests on a term.
//!
//! The parts of the term are numbered as they are reached. What is found out about a part is kept
//! with it, and a context is followed into each part at most once. So no grammar makes matching
//! exponential, and the count of the work done ends whatever is merely too slow.

use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::compiling::{REGISTERS, Register, Test};
use super::grammar::{ClassId, Grammar};
use crate::limits::Limit;
use crate::stack::{self, deeper};
use crate::term::{Index, Kind, Path, Position, Side, Term};

/// One matcher gives up after this much work, which takes about half a second. It has no `Budget`,
/// so this is what stops a slow grammar.
const MOST_WORK: u64 = 60_000_000;
const MOST_PARTS: usize = 2_000_000;

/// A place in the term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct PartId(u32);

impl PartId {
    pub const ROOT: Self = Self(0);
}

/// They hold the parts that a pattern's tests look at. Register 0 holds the part that is matched.
#[derive(Clone, Copy, Default)]
pub(super) struct Registers([PartId; REGISTERS]);

impl Registers {
    #[inline]
    pub fn on(part: PartId) -> Self {
        let mut registers = Self::default();
        registers.0[0] = part;
        registers
    }
}

impl std::ops::Index<Register> for Registers {
    type Output = PartId;

    #[inline]
    fn index(&self, register: Register) -> &PartId {
        &self.0[usize::from(register) % REGISTERS]
    }
}

impl std::ops::IndexMut<Register> for Registers {
    #[inline]
    fn index_mut(&mut self, register: Register) -> &mut PartId {
        &mut self.0[usize::from(register) % REGISTERS]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Part<'t> {
    pub term: &'t Term,
    pub parent: PartId,
    pub side: Side,
    /// The number of binders above it.
    pub depth: u32,
    /// Its number in preorder.
    position: u32,
    /// The root stands for a child that has not been reached.
    children: [PartId; 2],
    /// A bit for each class: whether it has been tested, and whether the part is in it.
    tested: u64,
    member: u64,
    visit: ContextsTried,
}

/// The contexts with which one walk has come to a part.
#[derive(Clone, Copy, Default)]
struct ContextsTried {
    walk: u32,
    contexts: u64,
}

#[derive(Default)]
pub(super) struct Matcher<'t> {
    parts: Vec<Part<'t>>,
    /// Where each walk that is under way has yet to go.
    pending: Vec<(PartId, ClassId)>,
    walks: u32,
    walks_under_way: u32,
    /// What an inner walk has overwritten of an outer one's visits.
    overwritten: Vec<(PartId, ContextsTried)>,
    holes: FxHashMap<(PartId, ClassId), Rc<[PartId]>>,
    /// The depths of the binders whose variables stand in those holes, in order.
    reached: FxHashMap<(PartId, ClassId), Rc<[i64]>>,
    pub work: u64,
}

impl<'t> std::ops::Index<PartId> for Matcher<'t> {
    type Output = Part<'t>;

    #[inline]
    fn index(&self, part: PartId) -> &Part<'t> {
        &self.parts[part.0 as usize]
    }
}

type OnMatch<'f, 't> = &'f mut dyn FnMut(&mut Matcher<'t>, &Registers) -> ControlFlow<()>;

impl<'t> Matcher<'t> {
    #[inline]
    pub fn new(term: &'t Term) -> Self {
        let mut matcher = Self { parts: Vec::with_capacity(16), ..Self::default() };
        matcher.add_root(term, 0);
        matcher
    }

    /// Takes in another term, which stands under so many binders.
    #[inline]
    pub fn add_root(&mut self, term: &'t Term, depth: u32) -> PartId {
        let (parent, children, visit) = Default::default();
        self.parts.push(Part {
            term,
            parent,
            side: Side::First,
            depth,
            position: 0,
            children,
            tested: 0,
            member: 0,
            visit,
        });
        PartId(self.parts.len() as u32 - 1)
    }

    /// Whatever was found is incomplete if this fails.
    pub fn is_complete(&self) -> Result<(), Limit> {
        if self.work > MOST_WORK { Err(Limit::Matching) } else { Ok(()) }
    }

    /// Counts one unit of work, and says whether the limit is passed. A full stack or too many parts
    /// costs the whole limit at once, so that `is_complete` reports those too.
    #[inline]
    fn has_given_up(&mut self) -> bool {
        self.work += if stack::is_full() || self.parts.len() > MOST_PARTS { MOST_WORK } else { 1 };
        self.work > MOST_WORK
    }

    #[inline]
    pub fn child(&mut self, parent: PartId, side: Side) -> Option<PartId> {
        let Part { term, depth, position, children, .. } = &self[parent];
        if children[side as usize] != PartId::ROOT {
            return Some(children[side as usize]);
        }
        let position = Position((*position).into()).of_child(term, side).0 as u32;
        let child = self.add_root(term.child(side)?, depth + side.binders_under(term.kind()));
        let new = &mut self.parts[child.0 as usize];
        (new.parent, new.side, new.position) = (parent, side, position);
        self.parts[parent.0 as usize].children[side as usize] = child;
        Some(child)
    }

    pub fn position(&self, part: PartId) -> Position {
        Position(self[part].position.into())
    }

    /// The parts from `inner` up to, but without, `outer`.
    pub fn ascent(&self, inner: PartId, outer: PartId) -> impl Iterator<Item = PartId> {
        let parts = std::iter::successors(Some(inner), |&part| Some(self[part].parent));
        parts.take_while(move |&part| part != outer && part != PartId::ROOT)
    }

    pub fn path(&self, part: PartId) -> Path {
        let mut path: Path = self.ascent(part, PartId::ROOT).map(|part| self[part].side).collect();
        path.reverse();
        path
    }

    /// Calls `on_match` for each way in which the tests pass, until that breaks off.
    pub fn run(
        &mut self,
        grammar: &Grammar,
        tests: &[Test],
        registers: &mut Registers,
        on_match: OnMatch<'_, 't>,
    ) -> ControlFlow<()> {
        if self.has_given_up() {
            return Break(());
        }
        for (done, &test) in tests.iter().enumerate() {
            let passes = match test {
                Test::Is { part, constructor, children } => {
                    let is_it = self[registers[part]].term.constructor() == constructor;
                    for (side, register) in Side::BOTH.into_iter().zip(children).filter(|_| is_it) {
                        if let Some(register) = register {
                            registers[register] =
                                self.child(registers[part], side).unwrap_or_default();
                        }
                    }
                    is_it
                }
                Test::InClass { part, class } => self.is_in(grammar, registers[part], class),
                Test::BoundBy { part, binder } => {
                    self.binder_depth(registers[part]) == Some(self[registers[binder]].depth.into())
                }
                Test::Equal(one, other) => self.are_equal(registers[one], registers[other], 0),
                Test::Reaches { part, context, binder } => {
                    let depth = self[registers[binder]].depth.into();
                    self.reached(grammar, registers[part], context).binary_search(&depth).is_ok()
                }
                Test::NotFree { variable, is_binder, part, except } => !self.holds(
                    registers[part],
                    registers[variable],
                    is_binder,
                    except.map(|hole| registers[hole]),
                ),
                Test::Split { part, context, hole, is_remembered } => {
                    let root = registers[part];
                    match &grammar[context].productions[self[root].term.constructor() as usize][..]
                    {
                        [only] if only.tests.is_empty() && only.hole.1 == ClassId::HOLE => {
                            registers[hole] = root
                        }
                        _ => {
                            return self
                                .holes(grammar, root, context, is_remembered)
                                .iter()
                                .try_for_each(|&found| {
                                    registers[hole] = found;
                                    self.run(grammar, &tests[done + 1..], registers, on_match)
                                });
                        }
                    }
                    true
                }
            };
            if !passes {
                return Continue(());
            }
        }
        on_match(self, registers)
    }

    pub fn is_in(&mut self, grammar: &Grammar, part: PartId, class: ClassId) -> bool {
        if self[part].tested & class.bit() == 0 {
            let productions = &grammar[class].productions[self[part].term.constructor() as usize];
            let is_member = deeper(|| {
                productions.iter().any(|production| {
                    self.run(grammar, &production.tests, &mut Registers::on(part), &mut |_, _| {
                        Break(())
                    })
                    .is_break()
                })
            });
            let own = &mut self.parts[part.0 as usize];
            own.tested |= class.bit();
            own.member |= if is_member { class.bit() } else { 0 };
        }
        self[part].member & class.bit() != 0
    }

    /// Pushes where each production of the context goes on from this part, the first one first.
    #[inline]
    fn push_next(&mut self, grammar: &Grammar, part: PartId, context: ClassId) {
        for production in &grammar[context].productions[self[part].term.constructor() as usize] {
            let (hole, next) = production.hole;
            match production.tests[..] {
                [] => self.pending.push((part, next)),
                // Most productions are one constructor around the hole.
                [Test::Is { children, .. }] => {
                    let side = if children[0] == Some(hole) { Side::First } else { Side::Second };
                    let child = self.child(part, side).unwrap_or_default();
                    self.pending.push((child, next));
                }
                _ => {
                    _ = deeper(|| {
                        self.run(
                            grammar,
                            &production.tests,
                            &mut Registers::on(part),
                            &mut |matcher, registers| {
                                matcher.pending.push((registers[hole], next));
                                Continue(())
                            },
                        )
                    });
                }
            }
        }
    }

    /// Comes to each hole of such a context in the part once, in the order of the productions.
    pub fn walk(
        &mut self,
        grammar: &Grammar,
        root: PartId,
        context: ClassId,
        mut at_hole: impl FnMut(&mut Self, PartId),
    ) {
        (self.walks, self.walks_under_way) = (self.walks + 1, self.walks_under_way + 1);
        let (walk, base, overwritten) = (self.walks, self.pending.len(), self.overwritten.len());
        self.pending.reserve(16);
        self.pending.push((root, context));
        while self.pending.len() > base
            && let Some((part, context)) = self.pending.pop()
        {
            let visit = &mut self.parts[part.0 as usize].visit;
            if visit.walk != walk {
                let old = std::mem::replace(visit, ContextsTried { walk, contexts: 0 });
                if self.walks_under_way > 1 && old.walk != 0 {
                    self.overwritten.push((part, old));
                }
            }
            let is_new = visit.contexts & context.bit() == 0;
            visit.contexts |= context.bit();
            if !is_new || self.has_given_up() {
                continue;
            } else if context == ClassId::HOLE {
                at_hole(self, part);
            } else {
                let first = self.pending.len();
                self.push_next(grammar, part, context);
                self.pending[first..].reverse();
            }
        }
        for (part, old) in self.overwritten.drain(overwritten..) {
            self.parts[part.0 as usize].visit = old;
        }
        self.walks_under_way -= 1;
    }

    /// Whether that walk came to this part with this context.
    pub fn was_entered(&self, part: PartId, context: ClassId, walk: u32) -> bool {
        self[part].visit.walk == walk && self[part].visit.contexts & context.bit() != 0
    }

    pub fn next_walk(&self) -> u32 {
        self.walks + 1
    }

    /// Lists the holes of such a context in the part. `is_remembered` is set for the tests of a
    /// production, whose list is kept so that the part is not walked again.
    fn holes(
        &mut self,
        grammar: &Grammar,
        part: PartId,
        context: ClassId,
        is_remembered: bool,
    ) -> Rc<[PartId]> {
        if let Some(known) = self.holes.get(&(part, context)) {
            return known.clone();
        }
        let mut holes = Vec::new();
        self.walk(grammar, part, context, |_, hole| holes.push(hole));
        let holes = Rc::<[PartId]>::from(holes);
        if is_remembered {
            self.holes.insert((part, context), holes.clone());
        }
        holes
    }

    fn reached(&mut self, grammar: &Grammar, part: PartId, context: ClassId) -> Rc<[i64]> {
        if context == ClassId::HOLE || self[part].term.loose() == 0 || self.has_given_up() {
            return self.binder_depth(part).into_iter().collect();
        } else if let Some(known) = self.reached.get(&(part, context)) {
            return known.clone();
        }
        let (base, mut depths) = (self.pending.len(), Vec::new());
        self.push_next(grammar, part, context);
        while self.pending.len() > base
            && let Some((inner, context)) = self.pending.pop()
        {
            let inside = deeper(|| self.reached(grammar, inner, context));
            depths.extend(inside.iter().filter(|&&depth| depth < self[part].depth.into()));
        }
        // Sorting takes about `n log n` steps.
        self.work += depths.len() as u64 * u64::from((depths.len() + 1).ilog2());
        depths.sort();
        depths.dedup();
        self.reached.entry((part, context)).or_insert(depths.into()).clone()
    }

    /// If the part is a bound variable, the depth of its binder. Outside the term that is negative.
    fn binder_depth(&self, part: PartId) -> Option<i64> {
        let Kind::Bound(Index(index)) = self[part].term.kind() else { return None };
        Some(i64::from(self[part].depth) - 1 - i64::from(*index))
    }

    /// Binders in two branches can have the same depth, so the way up to each is followed.
    fn is_same_variable(&mut self, one: PartId, other: PartId) -> bool {
        let Some(depth) =
            self.binder_depth(one).filter(|&depth| Some(depth) == self.binder_depth(other))
        else {
            return matches!((self[one].term.kind(), self[other].term.kind()), (Kind::Free(x), Kind::Free(y)) if x == y);
        };
        let [(binder, steps), (other_binder, _)] = [one, other].map(|variable| {
            let below = self
                .ascent(variable, PartId::ROOT)
                .take_while(|&part| i64::from(self[part].depth) > depth);
            below.fold((PartId::ROOT, 0), |(_, steps), part| (part, steps + 1))
        });
        self.work += steps;
        depth < 0 || binder == other_binder
    }

    /// Up to α. `inner` counts the binders that lie inside both.
    fn are_equal(&mut self, one: PartId, other: PartId, inner: u32) -> bool {
        let (left, right) = (self[one].term, self[other].term);
        if left.loose() <= inner || right.loose() <= inner {
            // One side has no variable bound outside it, so `==` decides. That visits at most the
            // smaller term, and eight of its nodes count as one unit of work.
            self.work += u64::from(left.nodes().min(right.nodes())) / 8;
            return left == right;
        } else if left.constructor() != right.constructor() || self.has_given_up() {
            return false;
        } else if left.child(Side::First).is_none() {
            return self.is_same_variable(one, other);
        }
        Side::BOTH.into_iter().all(|side| match (self.child(one, side), self.child(other, side)) {
            (Some(one), Some(other)) => {
                deeper(|| self.are_equal(one, other, inner + side.binders_under(left.kind())))
            }
            _ => true,
        })
    }

    /// Whether the variable, or that of the binder, is free in the part.
    fn holds(
        &mut self,
        root: PartId,
        variable: PartId,
        is_binder: bool,
        except: Option<PartId>,
    ) -> bool {
        let depth =
            if is_binder { Some(self[variable].depth.into()) } else { self.binder_depth(variable) };
        let mut pending = vec![root];
        while let Some(part) = pending.pop() {
            let Part { term, depth: own, .. } = self[part];
            // A variable that is bound at `depth` has the index `own - depth - 1` here. A part that
            // needs fewer than `own - depth` binders cannot hold it, and is skipped.
            let may_hold = depth.map_or(term.has_free_variables(), |depth| {
                depth < self[root].depth.into() && i64::from(term.loose()) >= i64::from(own) - depth
            });
            if !may_hold || Some(part) == except || self.has_given_up() {
                continue;
            } else if is_binder && self.binder_depth(part) == depth
                || !is_binder && self.is_same_variable(part, variable)
            {
                return true;
            }
            pending.extend(Side::BOTH.into_iter().filter_map(|side| self.child(part, side)));
        }
        false
    }
}
