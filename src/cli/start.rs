//! From the arguments to a command, and from its result to the exit status.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::error::ContextKind;
use clap::{ColorChoice, CommandFactory, FromArgMatches, Subcommand, ValueEnum};

use super::arguments::{Arguments, Command, InputArgs, UiArgs};
use super::common::Common;
use super::console::{Console, Failure};
use super::{
    about, ask, calculus, calls, check, cost, generate, graph, lemmas, link, mark, redexes, reduce,
    sheet, translate, typing, ui,
};
use crate::export::Report;
use crate::files::config::Config;
use crate::files::home::Home;
use crate::files::load::{InputOrigin, Loader};
use crate::gradebook::Review;
use crate::reduce::Strength;
use crate::syntax::{Alphabet, Names, Prelude, Setting};

/// Runs the program `bang` with this process's arguments.
#[must_use]
pub fn run() -> ExitCode {
    let Arguments { command, mut ui, mut common } = arguments();
    let is_calculus = |file: &mut PathBuf| {
        command.is_none()
            && file.extension().is_some_and(|own| own.eq_ignore_ascii_case("calculus"))
    };
    common.calculus = ui.input.file.take_if(is_calculus).or(common.calculus);
    let home = Home::on_disk();
    let config = Config::read(&home);
    let alphabet = if common.ascii || config.ascii { Alphabet::Ascii } else { Alphabet::Unicode };
    let names = if common.letters { Names::Letters } else { Names::Words };
    let prelude = if common.no_prelude { Prelude::Absent } else { Prelude::Defined };
    let mut loader = Loader {
        home,
        calculus_file: None,
        setting: Setting { chosen: None, fallback: config.calculus, names, prelude },
        strength: Strength::Weak,
        libraries: common.load.clone(),
        limits: common.limits.over(config.limits),
        notation: config.notation.clone(),
    };
    let chosen = choose(&common, &mut loader);
    let new_console = || Console::new(common.color, alphabet);
    let (result, console) = match command {
        _ if let Err(report) = chosen => (Err(report.into()), new_console()),
        // The UI needs standard output to itself.
        None => (ui::run(ui, None, loader, config, alphabet, common.color), new_console()),
        Some(command) => {
            let mut console = new_console();
            config.problems.iter().for_each(|problem| console.report(problem));
            let result = refuse_ui_flags(&ui)
                .and_then(|()| dispatch(command, &common, loader.clone(), &mut console));
            match result {
                Ok(Some(sequel)) => {
                    console.finish(Ok(()));
                    let (input, review) = match sequel {
                        Sequel::Session(text) => (InputArgs::of_text(text), None),
                        Sequel::Review(review) => (InputArgs::default(), Some(review)),
                    };
                    let opening = UiArgs { input, ..UiArgs::default() };
                    (
                        ui::run(opening, review, loader, config, alphabet, common.color),
                        new_console(),
                    )
                }
                result => (result.map(drop), console),
            }
        }
    };
    ExitCode::from(console.finish(result) as u8)
}

/// Reads the calculus and the notation that the flags name.
fn choose(common: &Common, loader: &mut Loader) -> Result<(), Report> {
    if let Some(name) = &common.calculus {
        let (calculus, file) = calculus::chosen(name, &loader.home)?;
        (loader.setting.chosen, loader.calculus_file) = (Some(calculus), file);
    }
    if let Some(relation) = &common.relation {
        calculus::choose_relation(relation, loader)?;
    }
    if let Some(file) = &common.notation {
        loader.notation = InputOrigin::File(file.into()).read(&loader.home)?.notation()?;
    }
    Ok(())
}

/// Ends the program with the help or with an error, if that is what the arguments come to.
fn arguments() -> Arguments {
    let command = || Arguments::command().color(early_colour_choice());
    let read =
        command().try_get_matches().and_then(|matches| Arguments::from_arg_matches(&matches));
    read.unwrap_or_else(|error| {
        misspelt_command(&error).unwrap_or(error).with_cmd(&command()).exit()
    })
}

/// clap colours its help and its errors before it has read `--color`.
fn early_colour_choice() -> ColorChoice {
    let words: Vec<_> =
        std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let joined = words.iter().filter_map(|word| word.strip_prefix("--color="));
    let apart = words.windows(2).filter(|pair| pair[0] == "--color").map(|pair| &*pair[1]);
    joined.chain(apart).find_map(|when| ColorChoice::from_str(when, false).ok()).unwrap_or_default()
}

/// A misspelt command is taken for the UI's input, so `error` blames whatever follows it.
fn misspelt_command(error: &clap::Error) -> Option<clap::Error> {
    let matches = Arguments::command().ignore_errors(true).try_get_matches().ok()?;
    let word =
        matches.get_one::<PathBuf>("file").filter(|word| error.use_stderr() && !word.exists())?;
    let commands = Command::augment_subcommands(clap::Command::new("bang"));
    let error = commands.try_get_matches_from(["bang".as_ref(), word.as_os_str()]).err()?;
    error.get(ContextKind::SuggestedSubcommand).is_some().then_some(error)
}

fn refuse_ui_flags(ui: &UiArgs) -> Result<(), Failure> {
    if *ui != UiArgs::default() {
        return Err(Report::error(
            "what stands before the command is for the UI; put the input and --strong after the \
             command",
        )
        .into());
    }
    Ok(())
}

/// What the UI opens after a command.
enum Sequel {
    Session(String),
    Review(Box<Review>),
}

fn dispatch(
    command: Command,
    common: &Common,
    loader: Loader,
    console: &mut Console,
) -> Result<Option<Sequel>, Failure> {
    match command {
        Command::Test(arguments) => {
            return Ok(lemmas::test(&arguments, &loader, console)?.map(Sequel::Session));
        }
        Command::Peaks(arguments) => lemmas::peaks(&arguments, &loader, console),
        Command::Reduce(arguments) => {
            reduce::run(&arguments, common.limits.max_steps.is_some(), loader, console)
        }
        Command::Cost(arguments) => cost::run(&arguments, loader, console),
        Command::Calls(arguments) => calls::run(&arguments, loader, console),
        Command::Redexes(arguments) => redexes::run(&arguments, loader, console),
        Command::Type(arguments) => typing::run(&arguments, loader, console),
        Command::Derive(arguments) => ask::derive(&arguments, loader, console),
        Command::Inhabit(arguments) => ask::inhabit(&arguments, loader, console),
        Command::Rules(arguments) => typing::rules(&arguments, &loader, console),
        Command::Translate(arguments) => translate::run(&arguments, loader, console),
        Command::Graph(arguments) => graph::run(&arguments, loader, console),
        Command::Check(arguments) => {
            check::run(&arguments, common.notation.is_some(), loader, console)
        }
        Command::Sheet(arguments) => sheet::print(&arguments, &loader, console),
        Command::Mark(arguments) => {
            return Ok(mark::run(&arguments, &loader, console)?.map(Box::new).map(Sequel::Review));
        }
        Command::Link(arguments) => link::run(&arguments, &loader, console),
        Command::Generate(arguments) => generate::run(&arguments, &loader, console),
        Command::Calculus { name } => calculus::run(name.as_deref(), &loader, console),
        Command::Samples { format } => about::samples(format, console),
        Command::Completions { shell } => about::completions(shell, console),
        Command::Man => about::manual_page(console),
    }?;
    Ok(None)
}
