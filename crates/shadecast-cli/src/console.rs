//! Standard output, standard error and the exit status.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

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

    /// Shows how far long work has come, on a terminal only. The line is wiped once `done` is `total`.
    pub fn progress(&self, what: &str, done: usize, total: usize) {
        if io::stderr().is_terminal() {
            let text = if done < total { format!("{what} {} of {total}", done + 1) } else { String::new() };
            let _ = write!(io::stderr(), "\r{text:40}\r");
        }
    }

    pub fn finish(mut self, result: Result<(), Failure>) -> ExitCode {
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
                let _ = io::stderr().write_all(line.as_bytes());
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
