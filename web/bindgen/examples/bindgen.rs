//! `bindgen WASM FOLDER`: wasm-bindgen's one step that the page needs, and then gzip.
//! wasm-bindgen's own command line would bring a web server and a test runner along.
//!
//! It is an example, because `cargo install --git` refuses a repository with two programs.

use std::error::Error;
use std::fs::File;
use std::num::NonZeroU64;
use std::path::Path;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [wasm, folder] = &arguments[..] else { return Err("give WASM and FOLDER".into()) };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(wasm).out_name("bang").web(true)?.typescript(true);
    bindgen.remove_name_section(true).omit_default_module_path(true).generate(folder)?;

    // Zopfli's gzip is 4% smaller than zlib's.
    let folder = Path::new(folder);
    let (bound, packed) =
        (File::open(folder.join("bang_bg.wasm"))?, File::create(folder.join("bang_bg.wasm.gz"))?);
    let options = zopfli::Options { iteration_count: NonZeroU64::MIN, ..Default::default() };
    zopfli::compress(options, zopfli::Format::Gzip, bound, packed)?;
    Ok(())
}
