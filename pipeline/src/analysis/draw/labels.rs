//! Keeps a row of labels from running into each other.

/// The centres of labels, each given as the centre that it wants and its width,
/// in rising order. They do not overlap, stay within `low..=high` if they fit,
/// and each crowd is centred on where its labels wanted to be.
pub(crate) fn spread(labels: &[(f64, f64)], low: f64, high: f64) -> Vec<f64> {
    // With the width of those before it taken away, each label need only not fall behind the last.
    let mut total = 0.0;
    let mut packed = Vec::new();
    let mut crowds: Vec<(f64, usize)> = Vec::new();
    for &(centre, width) in labels {
        packed.push(total + width / 2.0);
        let (mut shift, mut count) = (centre - width / 2.0 - total, 1);
        total += width;
        while let Some((before, more)) = crowds.pop_if(|&mut (before, _)| before > shift) {
            shift = (before * more as f64 + shift * count as f64) / (more + count) as f64;
            count += more;
        }
        crowds.push((shift, count));
    }
    let shifts = crowds.into_iter().flat_map(|(shift, count)| std::iter::repeat_n(shift, count));
    shifts.zip(packed).map(|(shift, packed)| shift.min(high - total).max(low) + packed).collect()
}

/// Room enough for `text` in any of the report's typefaces.
pub(crate) fn text_width(text: &str, size: f64) -> f64 {
    let ems = |letter: char| match letter {
        ' ' | '.' | ',' | '-' | '\'' | 'i' | 'j' | 'l' | 'f' | 'r' | 't' | 'I' => 0.38,
        'm' | 'w' => 0.85,
        'M' | 'W' | '\u{2000}'.. => 1.0,
        _ if letter.is_uppercase() => 0.74,
        _ => 0.57,
    };
    (text.chars().map(ems).sum::<f64>() * size).ceil()
}

/// `text`, with its middle cut out if it has more than `most` letters.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    let letters: Vec<char> = text.chars().collect();
    if letters.len() <= most {
        return text.into();
    }
    let head = most / 2;
    letters[..head].iter().chain(&['…']).chain(&letters[letters.len() - (most - head - 1)..]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn even(centres: [f64; 4]) -> Vec<f64> {
        spread(&centres.map(|centre| (centre, 10.0)), 0.0, 100.0)
    }

    #[test]
    fn crowded_labels_part_evenly_and_a_lone_one_stays() {
        assert_eq!(even([50.0, 50.0, 50.0, 90.0]), [40.0, 50.0, 60.0, 90.0]);
    }

    #[test]
    fn a_crowd_at_the_edge_is_pushed_inward() {
        assert_eq!(even([0.0, 0.0, 100.0, 100.0]), [5.0, 15.0, 85.0, 95.0]);
    }

    #[test]
    fn a_wide_label_takes_more_room() {
        assert_eq!(spread(&[(50.0, 30.0), (50.0, 10.0)], 0.0, 100.0), [40.0, 60.0]);
    }

    #[test]
    fn a_long_name_keeps_both_its_ends() {
        assert_eq!([shortened("Nashua", 6), shortened("Merrimack", 6)], ["Nashua", "Mer…ck"]);
    }
}
