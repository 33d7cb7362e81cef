//! Assembles, serves and checks the viewer's site, for `cargo xtask web` and `cargo xtask test web`.

mod browser;
mod check;
mod library;
mod screenshot;
mod server;
mod stage;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs, thread};

use wasm_bindgen_cli_support::Bindgen;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let outcome = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["assemble", name, module, sources, site] => assemble(name, module, sources.as_ref(), site.as_ref()),
        ["serve", site] => serve(site.as_ref()),
        ["check", site, screenshots] => check::check(site.as_ref(), screenshots.as_ref()),
        ["check-library", site] => library::check(site.as_ref()),
        _ => Err("run this through `cargo xtask web` or `cargo xtask test web`".into()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(why) => {
            eprintln!("site: {why:#}");
            ExitCode::FAILURE
        }
    }
}

fn assemble(name: &str, module: &str, sources: &Path, site: &Path) -> Result {
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name(name).web(true)?.omit_default_module_path(false);
    // The names of functions would more than double an unoptimised build.
    bindgen.remove_name_section(true).generate(site)?;
    for file in ["index.html", "loader.js"] {
        fs::copy(sources.join(file), site.join(file))?;
    }
    Ok(())
}

fn serve(site: &Path) -> Result {
    eprintln!("site: serving at {} until you press Ctrl+C", server::start(site)?);
    loop {
        thread::park();
    }
}
