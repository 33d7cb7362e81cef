//! The command, end to end.

mod failures;
mod pictures;
mod reports;
mod sandbox;
