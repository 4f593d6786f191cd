//! The flags and subcommands. The help, the manual page and the completions come from here.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Arg, ArgAction, Args, Parser, Subcommand, ValueHint};

use super::common::Common;
use super::lemmas::{PeaksArgs, TestArgs};
use super::mark::MarkArgs;
use super::values::{
    calculus_parser, formats, named, order_parser, positive, range, sizes, strategy_parser,
    system_parser, variable_values,
};
use crate::check::Requirement;
use crate::export::{Format, Report, Wrapping};
use crate::files::load::InputOrigin;
use crate::reduce::Pace;
use crate::typing::System;

const NO_INPUT: &str = "no input: give a FILE, - for standard input, or -e TEXT";

const EXAMPLES: &str = "\
Examples:
  bang                                    step the paper's t0 in the terminal
  bang --sample terms                     start the course
  bang reduce --trace -e 'der(!K) !I !Ω'  print every step, and count them
  bang type --system U -e '\\x.x !x'       print a type derivation
  bang reduce --calculus cbn --strong -e 'Plus 2 3'
  bang type terms.bang --format latex --standalone > proof.tex

Exit status: 0 yes; 1 a definite no (clash, loop, untypable, invalid); 2 bad input; 3 a limit.";

/// Step terms of the Bang Calculus, and browse their type derivations.
///
/// Without a command it opens the terminal UI, on INPUT if there is one: a file of terms or judgements, a saved
/// session or a hand-written derivation.
#[derive(Debug, Parser)]
#[command(name = "bang", version, after_help = EXAMPLES, max_term_width = 100)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub ui: UiArgs,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Default, PartialEq, Args)]
pub(super) struct UiArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// Open a built-in sample; `bang samples` lists them
    #[arg(long, value_name = "NAME", conflicts_with_all = ["file", "text", "resume"])]
    pub sample: Option<String>,
    /// Go on with the work that was last open
    #[arg(long, conflicts_with_all = ["file", "text"])]
    pub resume: bool,
    /// Reduce in every context
    #[arg(long)]
    pub strong: bool,
    /// With --calculus lambda, which redex each step takes
    #[arg(long, value_parser = order_parser())]
    pub strategy: Option<String>,
    /// The colours: default, dark, light, high-contrast, colour-blind, monochrome or your own
    #[arg(long, value_name = "NAME")]
    pub theme: Option<String>,
}

const LINES: &[&str] = &["text", "json"];
const PAGES: &[&str] = &["text", "json", "latex"];
const PICTURES: &[&str] = &["text", "json", "latex", "dot"];

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Print the normal form, and count the steps to it
    #[command(after_help = "Example:\n  bang reduce --trace -e 'der(!K) !I !Ω'")]
    #[command(mut_arg("format", formats(PAGES)))]
    Reduce(ReduceArgs),
    /// Say which definitions pay for the steps, and how the cost grows
    #[command(
        after_help = "Example:\n  bang cost --calculus cbn --strong --for n=1..5 -e 'Pow 2 n'"
    )]
    #[command(mut_arg("format", formats(&["text", "json", "csv", "latex"])))]
    Cost(CostArgs),
    /// Print the tree of a program's calls, as equations with their values
    #[command(after_help = "Example:\n  bang calls --calculus cbv --depth 2 program.lam")]
    #[command(mut_arg("format", formats(PICTURES)))]
    Calls(CallsArgs),
    /// List every redex with its reduct
    #[command(after_help = "Example:\n  bang redexes -e '(\\y.x)[x\\!I] !Ω'")]
    #[command(mut_arg("format", formats(PAGES)))]
    Redexes(Explore),
    /// Infer a type derivation
    #[command(after_help = "Example:\n  bang type --system U -e '\\x.x !x'")]
    #[command(mut_arg("format", formats(PICTURES)))]
    Type(TypeArgs),
    /// Derive a judgement, or say why it has no derivation
    #[command(after_help = "Example:\n  bang derive -e '|- \\x.x !x : [[a] -> b, a] -> b'")]
    #[command(mut_arg("format", formats(PICTURES)))]
    Derive(DeriveArgs),
    /// List the terms that have a given context and type
    #[command(after_help = "Example:\n  bang inhabit -e '|- ? : [[a] -> a] -> [a] -> a'")]
    #[command(mut_arg("format", formats(PAGES)))]
    Inhabit(Ask),
    /// Print a type system's rules
    #[command(after_help = "Example:\n  bang rules E")]
    #[command(mut_arg("format", formats(&["text", "latex"])))]
    Rules(RulesArgs),
    /// Print a λ-term's image in the bang calculus, or a term's by its calculus's file
    #[command(after_help = "Example:\n  bang translate --calculus cbv -e 'I y z'")]
    #[command(mut_arg("format", formats(PAGES)))]
    Translate(TranslateArgs),
    /// Print every reachable term, up to α, and the steps between them
    #[command(
        after_help = "Example:\n  bang graph --format dot -e 'der(!K) !I !Ω' | dot -Tsvg > t0.svg"
    )]
    #[command(mut_arg("format", formats(PICTURES)))]
    Graph(Explore),
    /// Check derivations, reduction sequences or a session
    #[command(after_help = "Example:\n  bang check -e 'K !I ->dB (\\y.x)[x\\!I]'")]
    #[command(mut_arg("format", formats(LINES)))]
    Check(CheckArgs),
    /// Test lemmas on all small terms, and print the smallest counter-example
    #[command(
        after_help = "Examples:\n  bang test confluence --calculus bang2016\n  bang test 't ->gc u, u ->work s => t ->work r, r ->gc+ s' --calculus lsc\n\nExit status: 0 passes; 1 fails; 2 bad input; 3 no term met the hypothesis."
    )]
    #[command(arg(unlisted_load()))]
    Test(TestArgs),
    /// List the ways in which two steps from one term meet again: the cases of a proof of confluence
    #[command(after_help = "Example:\n  bang peaks --format latex --standalone > peaks.tex")]
    #[command(mut_arg("format", formats(PAGES)), arg(unlisted_load()))]
    Peaks(PeaksArgs),
    /// Print an exercise sheet, with its solutions or without
    #[command(after_help = "Example:\n  bang sheet first-sheet --questions > hand-in.txt")]
    #[command(mut_arg("format", formats(&["text", "latex"])))]
    #[command(mut_arg("questions", |flag| flag.help("Leave the solutions out")))]
    #[command(args([unlisted_calculus(), unlisted_load()]))]
    Sheet(SheetArgs),
    /// Mark hand-ins against a sheet
    #[command(
        after_help = "Examples:\n  bang mark week2.toml hand-ins --review\n  bang mark week2.toml hand-ins --roster grades.csv > filled.csv"
    )]
    #[command(args([unlisted_calculus(), unlisted_load()]))]
    Mark(MarkArgs),
    /// Print a link that opens a term, a program, a session or a sheet in the page
    #[command(after_help = "Example:\n  bang link -e 'K !I !Ω' --to https://example.org/bang.html")]
    #[command(arg(unlisted_load()))]
    Link(LinkArgs),
    /// List or sample the terms of some sizes
    #[command(after_help = "Example:\n  bang generate --size 5 | bang reduce --format json -")]
    #[command(mut_arg("format", formats(LINES)))]
    Generate(GenerateArgs),
    /// List the built-in calculi, or print the file of one
    #[command(after_help = "Example:\n  bang calculus bang > mine.calculus")]
    Calculus {
        /// A built-in calculus, or a file that is to be checked
        name: Option<PathBuf>,
    },
    /// List the lessons of the course, and the other samples
    #[command(mut_arg("format", formats(LINES)))]
    Samples {
        /// The form of the list
        #[arg(long, default_value_t)]
        format: Format,
    },
    /// Print completions for a shell
    Completions {
        /// The shell that is to read them
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

/// For a command that refuses the common flag, and so keeps it out of its help.
fn unlisted_calculus() -> Arg {
    let flag = Arg::new("calculus").long("calculus").ignore_case(true);
    flag.value_parser(calculus_parser()).global(true).hide(true)
}

fn unlisted_load() -> Arg {
    let flag = Arg::new("load").long("load").action(ArgAction::Append);
    flag.value_parser(clap::value_parser!(PathBuf)).global(true).hide(true)
}

#[derive(Debug, Default, PartialEq, Args)]
pub(super) struct InputArgs {
    /// A file, or - for standard input
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// The input itself
    #[arg(
        short = 'e',
        long,
        value_name = "TEXT",
        conflicts_with = "file",
        allow_hyphen_values = true
    )]
    text: Option<String>,
}

impl InputArgs {
    pub fn of_text(text: String) -> Self {
        Self { file: None, text: Some(text) }
    }

    pub fn origin(&self) -> Option<InputOrigin> {
        self.text
            .clone()
            .map(InputOrigin::Text)
            .or_else(|| self.file.as_deref().map(InputOrigin::of_argument))
    }

    pub fn required(&self) -> Result<InputOrigin, Report> {
        self.origin().ok_or_else(|| Report::error(NO_INPUT))
    }
}

#[derive(Debug, Args)]
pub(super) struct LinkArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// The address of the page
    #[arg(long, value_name = "URL", value_hint = ValueHint::Url)]
    pub to: String,
    /// Keep a sheet's solutions in the link, so that the page can mark every answer; a guided sheet needs this
    #[arg(long)]
    pub with_solutions: bool,
    /// Reduce in every context
    #[arg(long)]
    pub strong: bool,
}

#[derive(Debug, Args)]
pub(super) struct FormatArgs {
    /// The form of the results
    #[arg(long, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    wrapping: LatexWrapping,
    /// With --format latex, print the titles and the inputs, without the answers
    #[arg(long)]
    pub questions: bool,
}

impl FormatArgs {
    pub fn wrapping(&self) -> Result<Wrapping, Report> {
        self.wrapping.for_format(self.format)
    }
}

#[derive(Debug, Args)]
pub(super) struct LatexWrapping {
    /// With --format latex, print a whole document
    #[arg(long)]
    standalone: bool,
    /// With --format latex, leave the macros out, for a document that has them
    #[arg(long, conflicts_with = "standalone")]
    no_macros: bool,
}

impl LatexWrapping {
    pub fn for_format(&self, format: Format) -> Result<Wrapping, Report> {
        let flags = [(self.standalone, "--standalone"), (self.no_macros, "--no-macros")];
        match flags.iter().find(|(is_given, _)| *is_given) {
            Some((_, flag)) if format != Format::Latex => {
                Err(Report::error(format_args!("{flag} goes with --format latex")))
            }
            _ if self.standalone => Ok(Wrapping::Document),
            _ if self.no_macros => Ok(Wrapping::Bare),
            _ => Ok(Wrapping::Fragment),
        }
    }
}

#[derive(Debug, Args)]
pub(super) struct ReduceArgs {
    #[command(flatten)]
    pub explore: Explore,
    /// Print every step
    #[arg(long)]
    pub trace: bool,
    /// With --trace: print each step, each β-step, or each call of one of your definitions
    #[arg(long, value_name = "SIZE", requires = "trace", value_parser = named::<Pace>())]
    pub by: Option<Pace>,
    /// With --trace and --format latex: underline each step's redex
    #[arg(long, requires = "trace")]
    pub underline: bool,
    /// With --trace and --format latex: give each step a beamer overlay of its own
    #[arg(long, requires = "trace", conflicts_with = "questions")]
    pub overlays: bool,
    /// Say what the result is as data, such as 6 or Cons 1 Nil, within --fuel
    #[arg(long)]
    pub value: bool,
    /// Which redex each step takes. The default is dw, which under lambda is normal
    #[arg(long, value_parser = strategy_parser())]
    pub strategy: Option<String>,
    /// The seed of the random strategy
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
}

#[derive(Debug, Args)]
pub(super) struct CostArgs {
    #[command(flatten)]
    pub explore: Explore,
    /// Set calculi side by side on a λ-term: cbn, cbv and that of --calculus, or those that are listed
    #[arg(long, num_args = 0.., require_equals = true, value_delimiter = ',', value_name = "CALCULI")]
    pub compare: Option<Vec<PathBuf>>,
    /// Run once for each of these numerals in place of a free variable: a range, or a list such as n=10,20,40
    #[arg(long = "for", value_name = "n=A..B", value_parser = variable_values)]
    pub each: Option<(String, Vec<u64>)>,
    #[command(flatten)]
    pub bom: Bom,
}

#[derive(Debug, Args)]
pub(super) struct CallsArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// Print only so many levels of the tree
    #[arg(long, value_name = "N", value_parser = positive)]
    pub depth: Option<u64>,
    #[command(flatten)]
    pub layout: FormatArgs,
}

#[derive(Debug, Args)]
pub(super) struct Explore {
    #[command(flatten)]
    pub input: InputArgs,
    /// Reduce in every context
    #[arg(long)]
    pub strong: bool,
    #[command(flatten)]
    pub layout: FormatArgs,
}

#[derive(Debug, Args)]
pub(super) struct TypeArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// By default E, N or V, by the calculus. U and E type a λ-term's image; the others imply their calculus
    #[arg(long, ignore_case = true, value_parser = system_parser(|_| true))]
    pub system: Option<System>,
    /// Leave the derivation out
    #[arg(long)]
    pub summary: bool,
    #[command(flatten)]
    pub layout: FormatArgs,
}

#[derive(Debug, Args)]
pub(super) struct RulesArgs {
    /// The type system
    #[arg(ignore_case = true, value_parser = system_parser(|_| true))]
    pub system: System,
    /// The form of the rules
    #[arg(long, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub wrapping: LatexWrapping,
}

#[derive(Debug, Args)]
pub(super) struct DeriveArgs {
    #[command(flatten)]
    pub ask: Ask,
    /// Leave the derivation out
    #[arg(long)]
    pub summary: bool,
}

#[derive(Debug, Args)]
pub(super) struct Ask {
    #[command(flatten)]
    pub input: InputArgs,
    /// By default U, N or V, by the calculus. N and V imply their calculus
    #[arg(long, ignore_case = true, value_parser = system_parser(|system| !system.has_counters()))]
    pub system: Option<System>,
    #[command(flatten)]
    pub layout: FormatArgs,
}

#[derive(Debug, Args)]
pub(super) struct TranslateArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// Print the whole file in the bang calculus, definition by definition, with its names
    #[arg(long, conflicts_with_all = ["format", "standalone", "questions", "no_macros"])]
    pub definitions: bool,
    #[command(flatten)]
    pub layout: FormatArgs,
}

#[derive(Debug, Args)]
pub(super) struct CheckArgs {
    /// Files, each of which gets a mark, or - for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// The input itself
    #[arg(
        short = 'e',
        long,
        value_name = "TEXT",
        conflicts_with = "files",
        allow_hyphen_values = true
    )]
    text: Option<String>,
    /// Each sequence must start from this term, and each derivation must type it
    #[arg(long, value_name = "TERM")]
    pub term: Option<String>,
    /// Each derivation must conclude this judgement
    #[arg(long, value_name = "JUDGEMENT")]
    pub judgement: Option<String>,
    /// Each derivation must be in this system
    #[arg(long, ignore_case = true, value_parser = system_parser(|_| true))]
    pub system: Option<System>,
    /// Derivations must be tight; sequences must end in a normal form, or have no →*
    #[arg(long, value_name = "WHAT", value_parser = named::<Requirement>())]
    pub require: Vec<Requirement>,
    /// Each step must be this strategy's. It implies --calculus lambda
    #[arg(long, value_parser = order_parser())]
    pub strategy: Option<String>,
    /// Allow steps in every context
    #[arg(long)]
    pub strong: bool,
    /// The form of the results
    #[arg(long, default_value_t)]
    pub format: Format,
}

impl CheckArgs {
    pub fn origins(&self) -> Result<Vec<InputOrigin>, Report> {
        let files = self.files.iter().map(|file| InputOrigin::of_argument(file));
        let origins: Vec<_> = files.chain(self.text.clone().map(InputOrigin::Text)).collect();
        if origins.is_empty() { Err(Report::error(NO_INPUT)) } else { Ok(origins) }
    }
}

#[derive(Debug, Args)]
pub(super) struct SheetArgs {
    /// A sheet's file, or the name of a built-in one
    #[arg(value_hint = ValueHint::FilePath)]
    pub sheet: PathBuf,
    #[command(flatten)]
    pub layout: FormatArgs,
}

#[derive(Debug, Args)]
pub(super) struct Bom {
    /// With --format csv, start the file so that Excel reads it as UTF-8
    #[arg(long)]
    bom: bool,
}

impl Bom {
    /// What the output starts with.
    pub fn mark(&self, is_csv: bool) -> Result<&'static str, Report> {
        match (self.bom, is_csv) {
            (false, _) => Ok(""),
            (true, true) => Ok("\u{feff}"),
            (true, false) => Err(Report::error("--bom goes with --format csv")),
        }
    }
}

#[derive(Debug, Args)]
pub(super) struct GenerateArgs {
    /// The number of nodes, or a range such as 3..8. Each variable and each constructor is one
    #[arg(long, value_name = "N|A..B", value_parser = sizes)]
    pub size: RangeInclusive<u64>,
    /// Only terms without a free variable
    #[arg(long)]
    pub closed: bool,
    /// Print so many random terms, and not all
    #[arg(long, value_name = "COUNT")]
    pub random: Option<usize>,
    /// Only terms that reach a normal form in A to B steps, both included
    #[arg(long, value_name = "A..B", value_parser = range)]
    pub steps: Option<RangeInclusive<u64>>,
    /// Only terms that have a type
    #[arg(long)]
    pub typable: bool,
    /// Only terms that meet a choice of redexes on their way
    #[arg(long)]
    pub choice: bool,
    /// The seed of --random
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The form of the results
    #[arg(long, default_value_t)]
    pub format: Format,
}
