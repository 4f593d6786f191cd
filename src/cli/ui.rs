//! `bang` without a command: the terminal UI.

use std::io::{self, IsTerminal};

use clap::ColorChoice;

use super::arguments::UiArgs;
use super::console::{Failure, wants_colour};
use crate::export::Report;
use crate::files::config::Config;
use crate::files::home::Home;
use crate::files::link::fragment_in;
use crate::files::load::{InputOrigin, Loader};
use crate::gradebook::Review;
use crate::reduce::Strength;
use crate::session::{SAMPLES, Sample};
use crate::syntax::Alphabet;
use crate::tui::{Colours, Opening, Options, terminal};

pub(super) fn run(
    arguments: UiArgs,
    review: Option<Box<Review>>,
    mut loader: Loader,
    config: Config,
    alphabet: Alphabet,
    colour: ColorChoice,
) -> Result<(), Failure> {
    let input = arguments.input.origin();
    let strategy = super::calculus::order(arguments.strategy.as_deref(), &mut loader)?;
    let home = &loader.home;
    let opening = match (input, &arguments.sample) {
        (Some(InputOrigin::File(ref path)), _)
            if let Some(fragment) = path.to_str().and_then(fragment_in)
                && !path.exists() =>
        {
            Opening::Address(fragment.into())
        }
        (Some(origin), _) => Opening::Input(saved_session(&origin, home).unwrap_or(origin)),
        (None, Some(name)) => {
            Opening::Sample(Sample::named(name).ok_or_else(|| unknown_sample(name))?)
        }
        (None, None) if arguments.resume => Opening::Latest,
        (None, None) => Opening::Welcome,
    };
    let reads_keys =
        io::stdin().is_terminal() || matches!(opening, Opening::Input(InputOrigin::StandardInput));
    if !io::stdout().is_terminal() || !reads_keys {
        let message = "the UI needs a terminal; in a pipe or a script, use `bang reduce`, `bang \
                       type` or another command of `bang --help`";
        return Err(Report::error(message).into());
    }
    if std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb") {
        let message = "the UI needs a terminal that can move its cursor, and TERM is dumb; use `bang reduce \
        --trace`, `bang type` or another command of `bang --help`";
        return Err(Report::error(message).into());
    }
    let loader = Loader { strength: Strength::strong_if(arguments.strong), ..loader };
    // A theme that the user has named wins over NO_COLOR.
    let has_theme = arguments.theme.is_some() || config.settings.top_level("theme").is_some();
    let colour =
        if has_theme && colour == ColorChoice::Auto { ColorChoice::Always } else { colour };
    let options = Options {
        loader,
        config,
        alphabet: if has_narrow_locale() { Alphabet::Ascii } else { alphabet },
        colours: if wants_colour(colour, &io::stdout()) {
            terminal::colours_of_terminal()
        } else {
            Colours::None
        },
        theme: arguments.theme,
        strategy,
        review,
    };
    Ok(terminal::run(opening, options)?)
}

/// Whether a locale is set that is not UTF-8. Where none is set, most terminals read UTF-8.
fn has_narrow_locale() -> bool {
    let mut locales =
        ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(|name| std::env::var(name).ok());
    locales
        .find(|locale| !locale.is_empty())
        .is_some_and(|locale| !locale.to_lowercase().replace('-', "").contains("utf8"))
}

/// The session of that name, if the argument is no file.
pub(super) fn saved_session(origin: &InputOrigin, home: &Home) -> Option<InputOrigin> {
    let InputOrigin::File(name) = origin else { return None };
    let saved = home.sessions().join(name);
    let candidates = [saved.with_added_extension("toml"), saved];
    candidates.into_iter().find(|path| !name.exists() && path.is_file()).map(InputOrigin::File)
}

fn unknown_sample(name: &str) -> Report {
    let names: Vec<_> = SAMPLES.iter().map(|sample| sample.name).collect();
    Report::error(format_args!("there is no sample `{name}`; the samples are {}", names.join(", ")))
}
