//! Keeps lights from flickering between two states while the budget is short.

use std::collections::VecDeque;

use crate::handle::LightId;

/// The plans for which a light keeps a state that has changed: over a second at 60 Hz.
const HELD_PLANS: u64 = 64;

/// Each light's last state, and whether that is too recent to change.
#[derive(Clone, Debug)]
pub(crate) struct Holds<S> {
    /// By the light's index: the light, its state, and the plan in which its hold ends.
    states: Vec<Option<(LightId, S, u64)>>,
    /// The later plans in which any hold ends, in order.
    ends: VecDeque<u64>,
    plan: u64,
}

impl<S> Default for Holds<S> {
    fn default() -> Self {
        Self { states: Vec::new(), ends: VecDeque::new(), plan: 0 }
    }
}

impl<S: Copy + PartialEq> Holds<S> {
    /// Counts a plan, and returns whether any hold ends with it.
    pub fn advance(&mut self) -> bool {
        self.plan += 1;
        self.ends.front() == Some(&self.plan) && self.ends.pop_front().is_some()
    }

    fn find(&self, light: LightId) -> Option<(S, u64)> {
        let (own, state, end) = (*self.states.get(light.index() as usize)?)?;
        (own == light).then_some((state, end))
    }

    pub fn last(&self, light: LightId) -> Option<S> {
        self.find(light).map(|(state, _)| state)
    }

    /// The state that a light must keep in this plan, if any.
    pub fn held(&self, light: LightId) -> Option<S> {
        self.find(light).filter(|(_, end)| self.plan < *end).map(|(state, _)| state)
    }

    pub fn forget(&mut self, light: LightId) {
        self.states.get_mut(light.index() as usize).map(Option::take);
    }

    /// Records a light's state, and holds it if it has changed. A new light counts as having had the state that it `wanted`.
    pub fn record(&mut self, light: LightId, wanted: S, state: S) {
        let (before, mut end) = self.find(light).unwrap_or((wanted, 0));
        if state != before {
            end = self.plan + HELD_PLANS;
            self.ends.extend((self.ends.back() != Some(&end)).then_some(end));
        }
        let index = light.index() as usize;
        self.states.resize(self.states.len().max(index + 1), None);
        self.states[index] = Some((light, state, end));
    }
}
