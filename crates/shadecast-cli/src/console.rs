//! Standard output, standard error and the exit status.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Why the command stops.
#[derive(Debug)]
pub enum Failure {
    /// The call was wrong: exit status 2.
    Usage(String),
    /// The work could not be done: exit status 1.
    Failed(String),
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Failed(error.to_string())
    }
}

/// Writes to standard error. A closed stream is not an error there, since there is nowhere left to report it.
#[derive(Default)]
pub struct Console {
    said: HashSet<String>,
    bar: Option<ProgressBar>,
}

impl Console {
    /// Prints each warning that has not been printed yet.
    pub fn warn(&mut self, warnings: impl IntoIterator<Item = impl Display>) {
        self.say("warning", warnings);
    }

    /// Prints each notice that has not been printed yet.
    pub fn notice(&mut self, notices: impl IntoIterator<Item = impl Display>) {
        self.say("notice", notices);
    }

    /// Prints a failure that does not stop the command.
    pub fn error(&mut self, message: String) {
        self.say("error", [message]);
    }

    /// Shows how far long work has come, on a terminal only. The bar is wiped once `done` is `total`.
    pub fn progress(&mut self, what: &str, done: usize, total: usize) {
        if done >= total {
            self.wipe();
        } else if io::stderr().is_terminal() {
            let bar = self.bar.get_or_insert_with(|| {
                let style = ProgressStyle::with_template("[{bar:24}] {pos}/{len} {elapsed} {wide_msg}");
                let bar = ProgressBar::no_length();
                bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "));
                bar.enable_steady_tick(Duration::from_millis(250));
                bar
            });
            bar.set_length(total as u64);
            bar.set_position(done as u64);
            bar.set_message(printable(what));
        }
    }

    fn wipe(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    pub fn finish(mut self, result: Result<(), Failure>) -> ExitCode {
        self.wipe();
        let (status, message) = match result {
            Ok(()) => return ExitCode::SUCCESS,
            Err(Failure::Failed(message)) => (1, message),
            Err(Failure::Usage(message)) => (2, message),
        };
        self.say("error", [message]);
        ExitCode::from(status)
    }

    fn say(&mut self, kind: &str, messages: impl IntoIterator<Item = impl Display>) {
        for message in messages {
            let line = format!("{kind}: {}\n", printable(&message.to_string()));
            if self.said.insert(line.clone()) {
                let write = || drop(io::stderr().write_all(line.as_bytes()));
                self.bar.as_ref().map_or_else(write, |bar| bar.suspend(write));
            }
        }
    }
}

/// Prints a result to standard output. A reader that has left, such as `head`, is no failure.
pub fn print(text: impl Display) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match writeln!(stdout, "{text}").and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Failed(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints help, the version, or what is wrong with the arguments.
pub fn show_usage(error: &clap::Error) -> ExitCode {
    if error.use_stderr() {
        let lines: Vec<_> = error.to_string().lines().map(printable).collect();
        let _ = writeln!(io::stderr(), "{}", lines.join("\n"));
        ExitCode::from(2)
    } else {
        let _ = error.print();
        ExitCode::SUCCESS
    }
}

/// Escapes control characters, so that a name cannot drive the terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() }).collect()
}
