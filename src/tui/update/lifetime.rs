//! The start and the end of the UI.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::dispatch::dismiss_overlays;
use super::files::adopt;
use crate::export::Report;
use crate::files::settings::Written;
use crate::limits::Budget;
use crate::session::KeptView;
use crate::tui::action::Action;
use crate::tui::app::{App, Options, Pending, Update};
use crate::tui::choices::Choices;
use crate::tui::draw::Look;
use crate::tui::keymap::Keymap;
use crate::tui::outside::{
    Autosave, Drafts, Effect, Host, Lane, Outside, Studies, Unstored, Worker,
};
use crate::tui::overlays::{Welcome, prompts};
use crate::tui::request::Request;
use crate::tui::theme::{self, Role, Theme};
use crate::tui::view::View;
use crate::tui::work::{Files, Opening, Work};

pub(in crate::tui) fn start(
    opening: Opening,
    mut options: Options,
    host: Arc<dyn Host>,
    updates: Sender<Update>,
) -> Result<App, Report> {
    options.loader.home.storage = host.clone();
    let (theme, theme_problems) = first_theme(&options)?;
    let Options { loader, config, alphabet, colours, strategy, .. } = options;
    let (keymap, key_problems) = Keymap::configured(&config.settings, host.venue());
    let mut opened = opening.open(&loader, &mut Budget::new(loader.limits))?;
    if let Some(strategy) = strategy {
        let calculus = opened.session.start().reduction.calculus;
        strategy.fits(calculus).map_err(|why| Report::error(why + "; add --calculus lambda"))?;
        opened.session.keep_view(KeptView { strategy: Some(strategy), ..opened.session.view() });
    }
    opened.warnings.splice(0..0, [config.problems, key_problems, theme_problems].concat());
    let autosave = Autosave::new(loader.home.clone(), host.clone(), {
        let updates = updates.clone();
        move |message| drop(updates.send(Box::new(|app| app.view.say(Role::Error, message))))
    });
    let mut app = App {
        work: Work::new(std::mem::take(&mut opened.session)),
        view: View::new(Choices::new(
            Look { theme, alphabet, colours },
            keymap,
            loader.setting.names,
        )),
        outside: Outside {
            drafts: Drafts::read(&loader.home),
            studies: Studies::read(&loader.home),
            unstored: Unstored::default(),
            files: Files::default(),
            worker: Worker::new(host.clone()),
            effects: VecDeque::new(),
            autosave,
            loader,
            host,
        },
        updates,
        generation: 0,
        waiting: VecDeque::new(),
        pending: None,
        last_task: None,
        interrupted: None,
    };
    adopt(&mut app, opened);
    if app.outside.drafts.unfinished.is_some() || app.outside.files.is_welcome {
        greet(&mut app);
    }
    Ok(app)
}

fn greet(app: &mut App) {
    let [step, enter, open] =
        [Action::Step, Action::Enter, Action::Open].map(|action| app.view.key(action));
    let home = &app.outside.loader.home;
    let is_first_start = home.storage.about(&home.course()).is_none()
        && home.storage.list(&home.autosaves()).is_empty();
    let greeting = if app.outside.drafts.unfinished.is_some() {
        format!("Press {enter} to go on with the text that you were typing last time.")
    } else if is_first_start {
        return app.view.show(Welcome::default());
    } else if app.outside.studies.has_begun() {
        format!(
            "Press {open} and Enter to go on with the course, {step} to take a step, or {enter} to enter a term."
        )
    } else {
        format!(
            "Press {step} to take a step, {enter} to enter your own term, or {open} for the course."
        )
    };
    app.view.message.get_or_insert((Role::Note, greeting));
}

/// Asks first, if the work would be lost.
pub(super) fn quit(app: &mut App) {
    dismiss_overlays(app);
    match app.outside.autosave.secure(&app.work.session) {
        Ok(_) => app.outside.effects.push_back(Effect::Quit { signal: None }),
        Err(cause) => {
            app.view.show(prompts::quit_unsaved(&cause, &app.view.key(Action::Save)));
            app.pending = Some(Pending::Quitting);
        }
    }
}

/// Stores the progress, and the text that is being typed. Gives the warnings about that.
pub(in crate::tui) fn keep(app: &mut App) -> Vec<String> {
    let typed = app.view.overlays.iter().find_map(|overlay| match overlay.on_dismissal() {
        Some(Request::KeepDraft(draft)) => Some(draft),
        _ => None,
    });
    let Outside { drafts, unstored, loader, .. } = &mut app.outside;
    let draft = typed.or(drafts.unfinished.clone()).filter(|draft| !draft.text.trim().is_empty());
    let results = [
        ("the editor's text", drafts.store(draft, &loader.home)),
        ("your progress", unstored.store(&loader.home)),
    ];
    let warning = |(what, result): (&str, io::Result<()>)| {
        Some(format!("{what} was not kept: {}", result.err()?))
    };
    results.into_iter().filter_map(warning).collect()
}

/// Saves all the work, and gives the warnings about that. The error says that the session is lost.
pub(in crate::tui) fn close(mut app: App) -> Result<Vec<String>, String> {
    dismiss_overlays(&mut app);
    [Lane::Task, Lane::Analysis, Lane::Calls]
        .into_iter()
        .for_each(|lane| app.outside.worker.cancel(lane));
    let warnings = keep(&mut app);
    let troubles = app.outside.autosave.secure(&app.work.session);
    app.outside.host.drop_elsewhere(app.work);
    Ok(troubles?.into_iter().chain(warnings).collect())
}

fn first_theme(options: &Options) -> Result<(Theme, Vec<Report>), Report> {
    let (home, config) = (&options.loader.home, &options.config);
    let unknown = |name: &str| {
        format!("there is no theme `{name}`; the themes are {}", Theme::names(home).join(", "))
    };
    let default = || Theme::load(theme::DEFAULT, home).expect("the default theme is built in");
    let configured = config.settings.top_level("theme");
    let (theme, problems) = match (&options.theme, configured.map(|entry| (entry, &entry.value))) {
        (Some(name), _) => Theme::load(name, home).ok_or_else(|| Report::error(unknown(name)))?,
        (None, Some((entry, Written::Text(name)))) => {
            Theme::load(name, home).unwrap_or_else(|| {
                (default().0, vec![config.settings.report(&entry.bad_value(unknown(name)))])
            })
        }
        _ => default(),
    };
    Ok((theme.within(options.colours), problems))
}
