//! Finds the vertices that are in one place.

const VACANT: u32 = u32::MAX;

/// For each vertex, the first at its position if `may_weld` allows the two, and otherwise itself.
pub(super) fn weld(positions: &[[f32; 3]], may_weld: impl Fn(usize, usize) -> bool) -> Vec<u32> {
    // A hash table with linear probing that holds only vertex numbers. It is at most half full.
    let mut table = vec![VACANT; (2 * positions.len()).next_power_of_two()];
    let last = table.len() - 1;
    let first = |(vertex, position): (usize, &[f32; 3])| {
        let mut slot = hash(*position) as usize & last;
        while table[slot] != VACANT && positions[table[slot] as usize] != *position {
            slot = (slot + 1) & last;
        }
        table[slot] = table[slot].min(vertex as u32);
        if may_weld(table[slot] as usize, vertex) { table[slot] } else { vertex as u32 }
    };
    positions.iter().enumerate().map(first).collect()
}

/// Fibonacci hashing (Knuth), with the high half folded down, since round numbers differ only in their high bits.
fn hash(position: [f32; 3]) -> u64 {
    let mix = |hash: u64, value: f32| {
        // Adding zero makes -0 equal to 0.
        let product = (hash ^ u64::from((value + 0.0).to_bits())).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        product ^ product >> 32
    };
    position.into_iter().fold(0, mix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_weld_agrees_with_a_search() {
        let mut rng = fastrand::Rng::with_seed(8);
        let values = [0.0, -0.0, 1.0, -1.0, 0.5, 1e-30, 3e38];
        let positions: Vec<_> = (0..700).map(|_| [(); 3].map(|()| values[rng.usize(..values.len())])).collect();
        let first = |position| positions.iter().position(|other| other == position).unwrap() as u32;
        assert_eq!(weld(&positions, |_, _| true), positions.iter().map(first).collect::<Vec<_>>());
        assert_eq!(weld(&positions, |_, _| false), (0..700).collect::<Vec<_>>());
    }
}
