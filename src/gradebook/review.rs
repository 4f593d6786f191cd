//! The answers that a person must decide, one after another. Each decision is in its file at once.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;

use super::decisions::{Award, Decision, FIRST_LINE, Target};
use super::student::StudentAnswer;
use super::{Class, Decisions, Grade};
use crate::exercise::Points;
use crate::export::Report;
use crate::files::storage::{ReadError, Storage};
use crate::syntax::Source;

/// The equal answers to one exercise, or one student's answer alone.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Case {
    pub place: usize,
    /// The first one's answer is shown.
    pub students: Vec<usize>,
    /// Whether its decision holds for that student only.
    pub is_personal: bool,
}

pub(crate) struct Review {
    pub class: Class,
    pub cases: Vec<Case>,
    /// It is past the last case when all are decided.
    pub position: usize,
    pub path: PathBuf,
    storage: Arc<dyn Storage>,
    /// The file as it was last written here.
    written: Option<String>,
    /// Each decision of this review: its case, and its text in the file.
    made: Vec<(usize, String)>,
}

impl Review {
    pub fn new(class: Class, path: PathBuf, storage: Arc<dyn Storage>) -> Self {
        let mut cases = Vec::new();
        for place in 0..class.sheet.exercises.len() {
            let given = |student: usize| &class.students[student].answers[place];
            let waits =
                |&student: &usize| given(student).marked.outcome.mark().waits_for_a_person();
            let mut groups: IndexMap<Result<[&str; 2], usize>, Vec<usize>> = IndexMap::new();
            for student in 0..class.students.len() {
                let StudentAnswer { text, circumstances, .. } = given(student);
                groups
                    .entry(if text.is_empty() { Err(student) } else { Ok([text, circumstances]) })
                    .or_default()
                    .push(student);
            }
            groups.retain(|_, students| students.iter().any(waits));
            groups.sort_by_cached_key(|_, students| std::cmp::Reverse(students.len()));
            for (text, mut students) in groups {
                students.sort_by_key(|student| !waits(student));
                cases.push(Case { place, students, is_personal: text.is_err() });
            }
        }
        let mut review =
            Self { class, cases, position: 0, path, storage, written: None, made: Vec::new() };
        review.go_to_an_open_case();
        review
    }

    pub fn case(&self) -> Option<&Case> {
        self.cases.get(self.position)
    }

    pub fn given(&self, case: &Case) -> &StudentAnswer {
        &self.class.students[case.students[0]].answers[case.place]
    }

    pub fn grade(&self, case: &Case) -> Grade<'_> {
        self.class.grade(case.students[0], case.place)
    }

    pub fn is_open(&self, case: &Case) -> bool {
        case.students
            .iter()
            .any(|&student| self.class.grade(student, case.place).mark.waits_for_a_person())
    }

    /// The next one, or else the first that was passed over.
    fn go_to_an_open_case(&mut self) {
        let mut order = (self.position..self.cases.len()).chain(0..self.position);
        self.position =
            order.find(|&place| self.is_open(&self.cases[place])).unwrap_or(self.cases.len());
    }

    /// Goes to one student's answer, whatever its mark.
    pub fn look_up(&mut self, student: usize, place: usize) {
        let case = Case { place, students: vec![student], is_personal: true };
        self.position =
            self.cases.iter().position(|known| *known == case).unwrap_or(self.cases.len());
        self.cases.extend(self.case().is_none().then_some(case));
    }

    fn target(&self, case: &Case) -> Target {
        let student = case.is_personal.then_some(case.students[0]);
        Target { place: case.place, student, answer: Some(self.given(case).text.clone()) }
    }

    pub fn decide(&mut self, score: Points, comment: String) -> Result<(), Report> {
        let Some(case) = self.case() else { return Ok(()) };
        let (exercise, target) = (&self.class.sheet.exercises[case.place], self.target(case));
        let seen = Some(self.given(case).circumstances.clone());
        let decision = Decision {
            seen: seen.clone(),
            exercise: exercise.label.to_string().into(),
            question: exercise.written_question.clone(),
            student: target.student.map(|student| self.name_of(student)),
            answer: target.answer.clone(),
            score,
            comment: comment.clone(),
        };
        let table = decision.table();
        self.change_the_file(
            |text| Some(text.to_owned() + &table),
            |decisions| decisions.push(target, Award { seen, score, comment }),
        )?;
        self.made.push((self.position, table));
        self.go_to_an_open_case();
        Ok(())
    }

    /// The shortest name that no other student has.
    fn name_of(&self, student: usize) -> String {
        let own = &self.class.students[student].submission;
        let namesakes =
            self.class.students.iter().filter(|other| other.submission.key == own.key).count();
        if namesakes > 1 { own.shown() } else { own.key.clone() }
    }

    /// `false` if this review has made no decision.
    pub fn undo(&mut self) -> Result<bool, Report> {
        let Some((position, table)) = self.made.last().cloned() else { return Ok(false) };
        let target = self.target(&self.cases[position]);
        let without_it =
            |text: &str| text.rsplit_once(&table).map(|(before, after)| before.to_owned() + after);
        self.change_the_file(without_it, |decisions| decisions.pop(&target))?;
        self.made.pop();
        self.position = position;
        Ok(true)
    }

    /// `follow` makes the same change in memory. If anybody else has changed the file, it is read anew instead.
    fn change_the_file(
        &mut self,
        change: impl FnOnce(&str) -> Option<String>,
        follow: impl FnOnce(&mut Decisions),
    ) -> Result<(), Report> {
        let failure = |why: &dyn std::fmt::Display| {
            Report::error(format_args!("{}: {why}", self.path.display()))
        };
        let old = match self.storage.read_text(&self.path) {
            Ok(source) => source.text,
            Err(ReadError::Missing) => self.written.clone().unwrap_or(FIRST_LINE.into()),
            Err(error) => return Err(failure(&error)),
        };
        let new =
            change(&old).ok_or_else(|| failure(&"that decision has been changed in the file"))?;
        let mut read_anew = None;
        if self.written.as_ref() != Some(&old) {
            let source =
                Source { text: new.clone(), ..Source::new(self.path.display().to_string(), "") };
            let read = Decisions::read(&new, &self.class.sheet, &self.class.students);
            read_anew = Some(read.map_err(|error| Report::new(&error, &source))?.0);
        }
        self.storage.write(&self.path, &new).map_err(|error| failure(&error))?;
        match read_anew {
            Some(decisions) => self.class.decisions = decisions,
            None => follow(&mut self.class.decisions),
        }
        self.written = Some(new);
        Ok(())
    }
}
