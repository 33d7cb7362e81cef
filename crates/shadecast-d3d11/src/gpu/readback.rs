//! Small results that come back from the device whenever they are ready.

use std::collections::VecDeque;

use crate::Error;

/// While this many read-backs are on their way back, the device is far behind and no more are made.
const MOST_IN_FLIGHT: usize = 16;

/// Staging resources, each with a note of what it holds.
pub(super) struct Readbacks<Note, Staging> {
    in_flight: VecDeque<(Note, Staging)>,
    /// The resources that have been read, to use again.
    spare: Vec<Staging>,
}

impl<Note, Staging> Default for Readbacks<Note, Staging> {
    fn default() -> Self {
        Self { in_flight: VecDeque::new(), spare: Vec::new() }
    }
}

impl<Note, Staging: Clone> Readbacks<Note, Staging> {
    /// A resource for the caller to copy into: a spare one, or else a new one.
    pub fn request(
        &mut self,
        note: Note,
        make: impl FnOnce() -> Result<Staging, Error>,
    ) -> Result<Option<Staging>, Error> {
        if self.in_flight.len() == MOST_IN_FLIGHT {
            return Ok(None);
        }
        let staging = self.spare.pop().map_or_else(make, Ok)?;
        self.in_flight.push_back((note, staging.clone()));
        Ok(Some(staging))
    }

    /// The last to be requested, while it is on its way.
    pub fn newest(&mut self) -> Option<&mut (Note, Staging)> {
        self.in_flight.back_mut()
    }

    /// Reads the resources that the device has finished, oldest first. `read` gives `None` for one that it has not.
    pub fn collect<T>(&mut self, read: impl Fn(&Note, &Staging) -> Option<T>) -> Vec<T> {
        let mut results = Vec::new();
        while let Some(result) = self.in_flight.front().and_then(|(note, staging)| read(note, staging)) {
            results.push(result);
            self.spare.extend(self.in_flight.pop_front().map(|(_, staging)| staging));
        }
        results
    }
}
