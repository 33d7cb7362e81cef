//! Shell completions and the man page, both from the command's definition.

use std::io;

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, Subcommand};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::args;
use crate::console::{self, Failure};

/// The subcommands that describe the command itself, and so take no scene.
#[derive(Subcommand)]
pub enum Manual {
    /// Print a script that completes this command in a shell
    Completions {
        /// The shell
        #[arg(ignore_case = true)]
        shell: Shell,
    },
    /// Print the man page
    Man,
}

impl Manual {
    pub fn run(self) -> Result<(), Failure> {
        let text = match self {
            Self::Completions { shell } => completions(shell),
            Self::Man => man_page()?,
        };
        console::print(String::from_utf8_lossy(&text).trim_end())
    }
}

fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    let mut command = args::definition().mut_subcommands(|command| command.mut_args(offer_words));
    clap_complete::generate(shell, &mut command, "shadecast", &mut script);
    script
}

/// The library parses the settings, so clap knows their words only from a value's name, such as `auto|TEXELS`.
fn offer_words(arg: Arg) -> Arg {
    let Some([values]) = arg.get_value_names() else { return arg };
    let words: Vec<_> = values.split('|').filter(|word| !word.contains(char::is_uppercase)).map(String::from).collect();
    if words.is_empty() { arg } else { arg.value_parser(PossibleValuesParser::new(words)) }
}

/// One page for all subcommands, which gives the options that they share once.
fn man_page() -> io::Result<Vec<u8>> {
    let root = args::definition().disable_help_subcommand(true);
    let shared = args::with_scene_options(Command::new("shared").disable_help_flag(true));
    let is_shared = |arg: &Arg| shared.get_arguments().any(|other| other.get_id() == arg.get_id());

    let (mut page, man) = (Vec::new(), Man::new(root.clone()));
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    let mut scene_subcommands = Vec::new();
    for subcommand in root.get_subcommands() {
        let name = subcommand.get_name();
        if subcommand.get_arguments().any(is_shared) {
            scene_subcommands.push(name);
        }
        let usage = subcommand.clone().bin_name(format!("shadecast {name}")).render_usage();
        let about = subcommand.get_about().unwrap_or_default();
        let own = subcommand.clone().mut_args(|arg| if is_shared(&arg) { arg.hide(true) } else { arg });
        section(&mut page, &format!("shadecast {name}"), &[&format!("{about}."), &usage.to_string()])?;
        options(&mut page, own.disable_help_flag(true))?;
    }
    section(&mut page, "shared options", &[&format!("These apply to {}.", scene_subcommands.join(", "))])?;
    options(&mut page, shared.clone())?;
    section(&mut page, "exit status", &["0 for success, 1 for a failure, and 2 for a wrong call."])?;
    Ok(page)
}

fn section(page: &mut Vec<u8>, title: &str, paragraphs: &[&str]) -> io::Result<()> {
    let mut roff = Roff::new();
    roff.control("SH", [&*title.to_uppercase()]);
    for &paragraph in paragraphs {
        roff.control("PP", []).text([roman(paragraph)]);
    }
    roff.to_writer(page)
}

/// Adds a command's options to the last section, with their headings one level down.
fn options(page: &mut Vec<u8>, command: Command) -> io::Result<()> {
    let mut text = Vec::new();
    Man::new(command).render_options_section(&mut text)?;
    page.extend(String::from_utf8_lossy(&text).replace("\n.SH OPTIONS\n", "\n").replace("\n.SH ", "\n.SS ").bytes());
    Ok(())
}
