//! Set-up, tests and benchmarks.
