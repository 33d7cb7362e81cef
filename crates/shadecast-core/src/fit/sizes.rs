//! Shares a budget of texels among views.
//!
//! Every view starts at the least size. The view whose doubling removes the most error for each texel
//! spent is doubled, again and again, until each is fine enough or no more fit.

use std::collections::BinaryHeap;

/// How much more a size is worth to a view that had it last frame. More would flicker less, and follow the camera
/// more slowly.
const HYSTERESIS: f64 = 1.5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim {
    /// The index of the view's light among the allowances.
    pub light: usize,
    /// The size at which the view would be fine enough.
    pub wanted: f64,
    /// The pixels that read the view, times the view's width in pixels.
    pub worth: f64,
    pub most: u32,
    /// Last frame's size, or 0.
    pub old: u32,
}

/// Returns a power-of-two size for each claim. The least sizes must fit in `budget`, but may exceed an allowance.
pub(crate) fn assign_sizes(claims: &[Claim], least: u32, mut allowances: Vec<u64>, budget: u64) -> Vec<u32> {
    let area = |size: u32| u64::from(size).pow(2);
    let mut sizes = vec![least; claims.len()];
    let mut left = budget.saturating_sub(area(least) * claims.len() as u64);
    for claim in claims {
        allowances[claim.light] = allowances[claim.light].saturating_sub(area(least));
    }
    let bid = |index: usize, size: u32| {
        let claim = &claims[index];
        let hysteresis = if size < claim.old { HYSTERESIS } else { 1.0 };
        let grows = size < claim.most && f64::from(size) < claim.wanted * hysteresis;
        // The error is worth / size. Doubling removes half of it for 3 × size² texels, so bids go as worth / size³.
        // The bits of a positive float sort as it does.
        grows.then(|| ((claim.worth * hysteresis.powi(2) / f64::from(size).powi(3)).max(0.0).to_bits(), index))
    };
    let mut bids: BinaryHeap<_> = (0..claims.len()).filter_map(|index| bid(index, least)).collect();
    while let Some((_, index)) = bids.pop() {
        let (cost, allowance) = (3 * area(sizes[index]), &mut allowances[claims[index].light]);
        if cost <= left.min(*allowance) {
            (left, *allowance) = (left - cost, *allowance - cost);
            sizes[index] *= 2;
            bids.extend(bid(index, sizes[index]));
        }
    }
    sizes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_keep_to_the_budget_follow_worth_and_ignore_noise() {
        let mut rng = fastrand::Rng::with_seed(6);
        let claim = |light| Claim {
            light,
            wanted: 40.0 * (light + 1) as f64,
            worth: (light + 1).pow(3) as f64,
            most: 1024,
            old: 0,
        };
        let claims: Vec<_> = (0..50).map(claim).collect();
        let assign = |claims: &[Claim]| assign_sizes(claims, 32, vec![u64::MAX; 50], 8 << 20);
        let sizes = assign(&claims);
        let used: u32 = sizes.iter().map(|size| size * size).sum();
        assert!(sizes.is_sorted() && (7 << 20..=8 << 20).contains(&used), "{sizes:?}");
        for _ in 0..20 {
            let shake = |(claim, old): (&Claim, &u32)| Claim {
                worth: claim.worth * (0.9 + 0.2 * rng.f64()),
                old: *old,
                ..*claim
            };
            assert_eq!(assign(&claims.iter().zip(&sizes).map(shake).collect::<Vec<_>>()), sizes);
        }
    }
}
