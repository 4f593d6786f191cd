//! `bang link`

use super::arguments;
use super::console::{Console, Failure};
use super::ui::saved_session;
use crate::exercise::{Sheet, Solutions};
use crate::export::Report;
use crate::files::link::{Link, address};
use crate::files::load::{InputOrigin, Loader};
use crate::reduce::Strength;
use crate::session::Sample;
use crate::syntax::Layout;
use crate::tui::Opening;

pub(super) fn run(
    arguments: &arguments::LinkArgs,
    loader: &Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let page = arguments.to.trim();
    if page.is_empty() || page.contains(char::is_control) {
        return Err(Report::error(
            "--to needs the page's address, such as https://example.org/bang.html",
        )
        .into());
    }
    if !loader.libraries.is_empty() {
        return Err(Report::error(
            "a link holds one file; put the definitions into it, and leave out --load",
        )
        .into());
    }
    let origin = arguments.input.required()?;
    let fragment = match saved_session(&origin, &loader.home).unwrap_or(origin) {
        InputOrigin::File(path)
            if let Some(sample) = path.to_str().and_then(Sample::named)
                && !path.exists() =>
        {
            format!("sample={}", sample.name)
        }
        origin => {
            let solutions =
                if arguments.with_solutions { Solutions::Kept } else { Solutions::Withheld };
            link_to(&origin, Strength::strong_if(arguments.strong), loader)?
                .for_others(solutions)?
                .fragment()?
        }
    };
    // A link that does not open would be found out by the whole class.
    for warning in Opening::Address(fragment.as_str().into()).tried(loader)? {
        console.report(&warning);
    }
    if arguments.with_solutions {
        console.report(&Report::warning(
            "this link holds the sheet's solutions, and anybody who has it can read them",
        ));
    }
    Ok(console.print(&(address(page, &fragment) + "\n"))?)
}

fn link_to(origin: &InputOrigin, strength: Strength, loader: &Loader) -> Result<Link, Report> {
    let document = origin.read(&loader.home)?;
    if document.is_sheet() {
        // A fault is shown on its own line of the file, and may be in a solution that the link leaves out.
        Sheet::read(document.text(), loader.setting, loader.limits)
            .map_err(|error| document.report(&error))?;
    }
    let name = match origin {
        InputOrigin::File(path) => path.file_name().unwrap_or_default().to_string_lossy(),
        _ => "".into(),
    };
    let mut setting = loader.setting;
    if setting.fallback.is_some() && !document.is_session() && !document.is_sheet() {
        // The page does not know this user's settings.
        let source = document.source();
        let layout = Layout::of(&source.text, setting.names).ok();
        setting.chosen = layout.and_then(|layout| setting.calculus(&source, &layout));
    }
    Ok(Link::new(&name, document.text().into(), setting, strength))
}
