//! `bang samples`, `bang completions` and `bang man`

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, CommandFactory, ValueHint};
use clap_complete::Shell;

use super::arguments::Arguments;
use super::console::{Console, Failure};
use crate::export::{Format, json_line};
use crate::session::{SAMPLES, Sample};
use crate::tui::built_in_themes;

#[derive(serde::Serialize)]
struct Listed {
    name: &'static str,
    title: String,
    chapter: &'static str,
    in_course: bool,
    exercises: usize,
}

pub(super) fn samples(format: Format, console: &mut Console) -> Result<(), Failure> {
    let width = SAMPLES.iter().map(|sample| sample.name.len()).max().unwrap_or_default();
    for sample in SAMPLES {
        if format == Format::Json {
            let Sample { name, chapter, .. } = *sample;
            let (title, in_course, exercises) =
                (sample.title(), sample.is_lesson(), sample.exercises());
            console.print(&json_line(&Listed { name, title, chapter, in_course, exercises }))?;
            continue;
        }
        console.print(&format!(
            "{:width$}  {}\n",
            sample.name,
            console.alphabet.spell_prose(&sample.title())
        ))?;
    }
    Ok(())
}

pub(super) fn completions(shell: Shell, console: &mut Console) -> Result<(), Failure> {
    let mut script = Vec::new();
    let offering = |names: Vec<&'static str>| {
        move |flag: Arg| flag.value_parser(PossibleValuesParser::new(names))
    };
    let command = Arguments::command()
        .mut_arg("sample", offering(SAMPLES.iter().map(|sample| sample.name).collect()))
        .mut_arg("theme", offering(built_in_themes().collect()));
    let mut command = without_file_names(command).mut_subcommands(without_file_names);
    clap_complete::generate(shell, &mut command, "bang", &mut script);
    Ok(console.print(&String::from_utf8_lossy(&script))?)
}

/// A shell offers file names for any value that has no other hint.
fn without_file_names(command: Command) -> Command {
    command.mut_args(|flag| {
        let is_free_text =
            flag.get_action().takes_values() && flag.get_value_hint() == ValueHint::Unknown;
        if is_free_text { flag.value_hint(ValueHint::Other) } else { flag }
    })
}

/// One page, with a section for each command's own options.
pub(super) fn manual_page(console: &mut Console) -> Result<(), Failure> {
    let command = Arguments::command();
    let main = clap_mangen::Man::new(command.clone());
    let mut page = Vec::new();
    main.render_title(&mut page)?;
    main.render_name_section(&mut page)?;
    main.render_synopsis_section(&mut page)?;
    main.render_description_section(&mut page)?;
    main.render_options_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned();
    page += ".SH COMMANDS\n";
    for subcommand in command.get_subcommands() {
        let mut options = Vec::new();
        clap_mangen::Man::new(subcommand.clone().disable_help_flag(true))
            .render_options_section(&mut options)?;
        let about = subcommand.get_about().map(ToString::to_string).unwrap_or_default();
        page += &format!(".SS \"bang {}\"\n{about}.\n", subcommand.get_name());
        page.extend(
            String::from_utf8_lossy(&options)
                .split_inclusive('\n')
                .filter(|line| !line.starts_with(".SH")),
        );
    }
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    page += &format!(
        ".SH EXAMPLES\n.nf\n{}\n.fi\n",
        examples.trim_start_matches("Examples:\n").replace('\\', "\\e").replace('-', "\\-")
    );
    page += ".SH ENVIRONMENT\n.TP\nBANG_HOME\nThe folder for config.toml, themes/ and sessions/.\n\
             .TP\nNO_COLOR\nIf it is set, nothing has colour, unless --color or a named theme asks for it.\n.TP\nVISUAL, EDITOR\nThe editor that the UI hands a term to.\n";
    // Every roff reads these escapes, whatever encoding it expects.
    let escaped: String = page
        .chars()
        .map(|c| if c.is_ascii() { c.to_string() } else { format!("\\[u{:04X}]", u32::from(c)) })
        .collect();
    Ok(console.print(&escaped)?)
}
