//! Keeps a row of labels from running into each other.

/// Positions for labels that want to be at `wanted`, which is in rising order:
/// at least `gap` apart, within `low..=high` if they fit, and with each crowd
/// centred on where its labels wanted to be.
pub(super) fn spread(wanted: &[f64], gap: f64, low: f64, high: f64) -> Vec<f64> {
    // Each crowd is the position of its first label, and how many it has.
    let mut crowds: Vec<(f64, usize)> = Vec::new();
    for &position in wanted {
        let (mut first, mut count) = (position, 1);
        while let Some((before, more)) = crowds.pop_if(|&mut (before, more)| before + more as f64 * gap > first) {
            first = (before * more as f64 + (first - more as f64 * gap) * count as f64) / (more + count) as f64;
            count += more;
        }
        crowds.push((first, count));
    }
    let positions =
        crowds.into_iter().flat_map(|(first, count)| (0..count).map(move |index| first + index as f64 * gap));
    let within = |(index, position): (usize, f64)| {
        position.min(high - (wanted.len() - 1 - index) as f64 * gap).max(low + index as f64 * gap)
    };
    positions.enumerate().map(within).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowded_labels_part_evenly_and_a_lone_one_stays() {
        assert_eq!(spread(&[50.0, 50.0, 50.0, 90.0], 10.0, 0.0, 100.0), [40.0, 50.0, 60.0, 90.0]);
    }

    #[test]
    fn a_crowd_at_the_edge_is_pushed_inward() {
        assert_eq!(spread(&[0.0, 0.0, 100.0, 100.0], 10.0, 0.0, 100.0), [0.0, 10.0, 90.0, 100.0]);
    }
}
