//! Bevy's log, which the whole process shares.

use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use bevy::log::{Level, tracing_subscriber};

static TEXT: Mutex<Vec<u8>> = Mutex::new(Vec::new());
static TURN: Mutex<()> = Mutex::new(());

struct Sink;

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        TEXT.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Only one test has it at a time.
pub struct Log {
    _turn: MutexGuard<'static, ()>,
}

impl Log {
    pub fn open() -> Self {
        static INSTALL: Once = Once::new();
        INSTALL.call_once(|| {
            tracing_subscriber::fmt().with_max_level(Level::WARN).with_ansi(false).with_writer(|| Sink).init()
        });
        let log = Self { _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner) };
        TEXT.lock().unwrap().clear();
        log
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&TEXT.lock().unwrap()).into_owned()
    }

    /// The plugin's lines and anyone's errors, since the last call.
    pub fn take(&self) -> Vec<String> {
        let text = self.text();
        TEXT.lock().unwrap().clear();
        eprint!("{text}");
        text.lines()
            .filter(|line| line.contains(" bevy_shadecast: ") || line.contains(" ERROR "))
            .map(str::to_owned)
            .collect()
    }
}
