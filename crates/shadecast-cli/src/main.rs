//! The `shadecast` command.

mod args;
mod audit;
mod backend;
mod bench;
mod console;
mod headless;
mod info;
mod manual;
mod names;
mod output;
mod playback;
mod render;
mod sequence;
mod stage;
mod values;
mod view;

use std::process::ExitCode;

use args::{Call, Command};
use clap::{FromArgMatches, Subcommand};
use console::{Console, Failure};
use manual::Manual;

fn main() -> ExitCode {
    let matches = match args::definition().try_get_matches() {
        Ok(matches) => matches,
        Err(error) => return console::show_usage(&error),
    };
    let mut console = Console::default();
    let result = if matches.subcommand_name().is_some_and(Manual::has_subcommand) {
        Manual::from_arg_matches(&matches).map_err(Failure::from).and_then(Manual::run)
    } else {
        Call::new(&matches).and_then(|call| run(&call, &mut console))
    };
    console.finish(result)
}

fn run(call: &Call, console: &mut Console) -> Result<(), Failure> {
    match &call.command {
        Command::Render(options) => render::run(call, options, console),
        Command::View(options) => view::run(call, options),
        Command::Audit(options) => audit::run(call, options, console),
        Command::Bench(options) => bench::run(call, options, console),
        Command::Info(options) => info::run(call, options, console),
    }
}
