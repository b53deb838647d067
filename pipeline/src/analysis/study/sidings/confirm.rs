//! Choosing the best candidates of a search, and running them again.

use super::rows::{Candidate, Confirmed};
use crate::analysis::study::statistics::{Contrast, Interval};
use crate::analysis::study::trials::{Measures, Round, StudyCase, Trials};
use crate::common::problem::Problem;

/// The affordable candidates with least delay and with most non-stop meets, in turn.
pub(super) fn best(rows: &[Candidate], count: usize) -> Vec<usize> {
    let mut left: Vec<_> = (0..rows.len()).filter(|&at| rows[at].affordable && rows[at].failed_days == 0).collect();
    let next = |turn: usize| {
        let cost = |row: &Candidate| {
            if turn.is_multiple_of(2) { row.mean_delay_s } else { row.non_stop_share.map(|share| -share) }
        };
        let cost = |at: usize| cost(&rows[left[at]]).unwrap_or(f64::INFINITY);
        let least = (0..left.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b)))?;
        Some(left.remove(least))
    };
    (0..count).map_while(next).collect()
}

/// The search favours whatever was lucky on its draws, so its best are measured on others.
pub(super) fn confirm<'a>(
    trials: &mut Trials,
    cases: &[StudyCase],
    fresh: &Round,
    searched: impl Iterator<Item = &'a Candidate>,
) -> Result<Vec<Confirmed>, Problem> {
    let mut contrasts = vec![Measures::<Contrast>::default(); cases.len()];
    trials.begin("confirming".into(), 1, fresh);
    let totals = trials.run(cases, fresh, |days| {
        contrasts.iter_mut().zip(days).for_each(|(contrast, day)| contrast.add(day, &days[0]));
    })?;
    let added = contrasts.iter().skip(1).map(|contrast| contrast.estimate().delay);
    let added = [Interval::default()].into_iter().chain(added);
    let rows = searched.zip(totals).zip(added).map(|((row, totals), added)| {
        let Measures { delay, at_sidings, .. } = totals.measures.estimate();
        Confirmed {
            layout: row.layout.clone(),
            sidings: row.sidings.clone(),
            return_percent: row.return_percent,
            mean_delay_s: delay.value,
            mean_delay_s_ci95: delay.margin,
            added_delay_s: added.value,
            added_delay_s_ci95: added.margin,
            non_stop_share: at_sidings.value,
            non_stop_share_ci95: at_sidings.margin,
        }
    });
    Ok(rows.collect())
}

pub(super) fn verdict(
    trials: &Trials,
    cases: &[StudyCase],
    rows: &[Confirmed],
    base: &str,
    seed: u64,
) -> Option<String> {
    let measured = cases.iter().zip(rows).filter_map(|(case, row)| Some((row.added_delay_s?, case, row)));
    let (added, case, row) = measured.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let by = Interval { value: Some(added.abs()), margin: row.added_delay_s_ci95 }.in_words(1.0)?;
    let (way, command) = (if added < 0.0 { "less" } else { "more" }, trials.command(case, seed));
    Some(format!("Of those, {} delays a train least: {by} s {way} than {base}. To study it: {command}", case.name))
}
