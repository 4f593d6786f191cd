pub(crate) enum Opening {
    Input(crate::load::Origin),
    Sample(&'static crate::session::Sample),
    Welcome,
}
pub(crate) struct Options {
    pub loader: crate::load::Loader,
    pub home: crate::disk::Home,
    pub config: crate::config::Config,
    pub alphabet: crate::syntax::Alphabet,
    pub has_colour: bool,
    pub theme: Option<String>,
}
pub(crate) fn run(_: Opening, _: Options) -> Result<(), crate::export::Report> {
    Ok(())
}
