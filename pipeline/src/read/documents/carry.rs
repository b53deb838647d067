//! Carries AM and PM down a train's column, over noon and midnight.

use crate::common::time::clock::{ClockReading, Dial};
use crate::common::time::{DAY_S, HALF_DAY_S};

/// Seconds after the midnight that begins the train's day, for each time in a
/// column.
///
/// A time that is earlier on the dial than the one above has gone round the
/// dial, if that makes the gap less than half a turn: 6 hours for an unmarked
/// time under an AM or PM, otherwise 12. If not, it is left running backward,
/// for the caller to report.
pub(super) fn carry(readings: &[ClockReading]) -> Vec<i64> {
    let has_marks = readings.iter().any(|reading| reading.dial == Dial::Twelve);
    let turn = |reading: &ClockReading| {
        if has_marks && reading.dial == Dial::Either { HALF_DAY_S } else { DAY_S }
    };
    let Some(anchor) = readings.iter().position(|reading| turn(reading) == DAY_S) else {
        return Vec::new();
    };
    let mut times: Vec<i64> = readings.iter().map(|reading| reading.seconds).collect();
    for index in (0..anchor).rev() {
        let gap = step(times[index], times[index + 1], HALF_DAY_S);
        times[index] = times[index + 1] - gap;
    }
    for index in anchor + 1..times.len() {
        let (above, reading) = (times[index - 1], &readings[index]);
        let that_day =
            if reading.seconds < DAY_S { above - above.rem_euclid(DAY_S) + reading.seconds } else { reading.seconds };
        let is_plainly_later = turn(reading) == DAY_S && that_day >= above;
        times[index] = if is_plainly_later { that_day } else { above + step(above, reading.seconds, turn(reading)) };
    }
    let days_early = times[0].div_euclid(DAY_S).min(0);
    times.iter().map(|time| time - days_early * DAY_S).collect()
}

/// The short way round a dial from one time to another; negative if backward.
fn step(from: i64, to: i64, turn: i64) -> i64 {
    let forward = (to - from).rem_euclid(turn);
    if forward < turn / 2 { forward } else { forward - turn }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::time::clock;

    fn minutes(column: &[&str]) -> Vec<i64> {
        let readings: Vec<_> = column.iter().map(|text| clock::read(text).unwrap()).collect();
        carry(&readings).iter().map(|seconds| seconds / 60).collect()
    }

    #[test]
    fn am_and_pm_are_carried_down_over_noon_and_midnight() {
        assert_eq!(minutes(&["11:45 AM", "12:07", "1:00"]), [705, 727, 780]);
        assert_eq!(minutes(&["11:10 PM", "11:40", "12:30", "1:05 AM"]), [1390, 1420, 1470, 1505]);
    }

    #[test]
    fn a_long_step_is_as_plain_on_the_second_day_as_on_the_first() {
        assert_eq!(minutes(&["5:00 PM", "1:30 AM", "11:45 PM"]), [1020, 1530, 2865]);
    }

    #[test]
    fn a_mark_at_the_foot_is_carried_up() {
        assert_eq!(minutes(&["11:10", "11:40", "12:30 AM"]), [1390, 1420, 1470]);
    }

    #[test]
    fn the_24_hour_clock_runs_on_past_midnight() {
        assert_eq!(minutes(&["23:50", "24:00", "0:10", "1:00", "25:30"]), [1430, 1440, 1450, 1500, 1530]);
    }

    #[test]
    fn a_slip_of_a_few_minutes_is_not_taken_for_half_a_day() {
        assert_eq!(minutes(&["9:30 AM", "9:24", "9:50"]), [570, 564, 590]);
    }
}
