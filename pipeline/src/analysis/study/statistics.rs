//! Estimates with confidence intervals. Days are independent of each other, and
//! the trains and meets of one day are not, so a day is the unit of sampling.

use crate::tables::rounded;

/// The sums and cross products of `N` daily totals.
#[derive(Clone, Copy)]
pub(super) struct Moments<const N: usize> {
    days: f64,
    sums: [f64; N],
    products: [[f64; N]; N],
}

/// One total over another, such as non-stop meets over meets.
pub(super) type Ratio = Moments<2>;
/// One ratio less another, on the same days.
pub(super) type Contrast = Moments<4>;

/// A value and half the width of its 95 % interval. There is no value with
/// nothing to divide by, and no interval from a single day.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Interval {
    pub value: Option<f64>,
    pub margin: Option<f64>,
}

impl Interval {
    /// `12.3 ± 0.4`, in a unit of which there are `scale` in its own.
    pub fn in_words(self, scale: f64) -> Option<String> {
        let margin = self.margin.map(|margin| format!(" ± {:.1}", margin * scale)).unwrap_or_default();
        self.value.map(|value| format!("{:.1}{margin}", value * scale))
    }
}

impl<const N: usize> Default for Moments<N> {
    fn default() -> Self {
        Self { days: 0.0, sums: [0.0; N], products: [[0.0; N]; N] }
    }
}

impl<const N: usize> Moments<N> {
    pub fn add(&mut self, day: [i64; N]) {
        let day = day.map(|total| total as f64);
        self.days += 1.0;
        for ((sum, products), one) in self.sums.iter_mut().zip(&mut self.products).zip(day) {
            *sum += one;
            products.iter_mut().zip(day).for_each(|(product, other)| *product += one * other);
        }
    }

    pub fn totals(&self) -> [i64; N] {
        self.sums.map(|sum| sum as i64)
    }

    /// The delta method, for a value that does not change when all the totals are doubled.
    fn interval(&self, value: f64, gradient: [f64; N], decimals: i32) -> Interval {
        let weighed = |row: &[f64; N]| row.iter().zip(gradient).map(|(each, slope)| each * slope).sum::<f64>();
        let squares = weighed(&self.products.each_ref().map(weighed)).max(0.0);
        let margin = student(self.days - 1.0).map(|t| t * (squares * self.days / (self.days - 1.0)).sqrt());
        match value.is_finite() {
            true => Interval { value: Some(rounded(value, decimals)), margin: margin.map(|by| rounded(by, decimals)) },
            false => Interval::default(),
        }
    }
}

impl Ratio {
    pub fn estimate(&self, decimals: i32) -> Interval {
        let [x, y] = self.sums;
        self.interval(x / y, [1.0 / y, -x / y / y], decimals)
    }
}

impl Contrast {
    pub fn estimate(&self, decimals: i32) -> Interval {
        let [x, y, u, v] = self.sums;
        self.interval(x / y - u / v, [1.0 / y, -x / y / y, -1.0 / v, u / v / v], decimals)
    }
}

/// The 97.5th percentile of Student's t: from the table, and then by Fisher's series.
fn student(freedom: f64) -> Option<f64> {
    const FIRST: [f64; 4] = [12.706, 4.303, 3.182, 2.776];
    const SERIES: [f64; 5] = [1.959_964, 2.372_272, 2.822_499, 2.555_85, 1.589_534];
    let series = SERIES.iter().rev().fold(0.0, |sum, term| sum / freedom + term);
    (freedom >= 1.0).then(|| FIRST.get(freedom as usize - 1).copied().unwrap_or(series))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of<const N: usize>(days: &[[i64; N]]) -> Moments<N> {
        let mut moments = Moments::default();
        days.iter().for_each(|&day| moments.add(day));
        moments
    }

    #[test]
    fn a_mean_has_the_textbook_interval() {
        // s = 2.138, and t = 2.365 on 7 degrees of freedom.
        let mean = of(&[2, 4, 4, 4, 5, 5, 7, 9].map(|total| [total, 1])).estimate(3);
        assert_eq!(mean, Interval { value: Some(5.0), margin: Some(1.787) });
    }

    #[test]
    fn student_agrees_with_the_printed_table() {
        assert_eq!([5.0, 10.0, 30.0, 1e6].map(|n| rounded(student(n).unwrap(), 2)), [2.57, 2.23, 2.04, 1.96]);
    }

    #[test]
    fn a_steady_share_is_certain_however_the_days_differ_in_size() {
        assert_eq!(of(&[[1, 2], [50, 100], [0, 0]]).estimate(4), Interval { value: Some(0.5), margin: Some(0.0) });
    }

    #[test]
    fn pairing_takes_out_what_two_layouts_share() {
        let paired = of(&[[110, 1, 100, 1], [910, 1, 900, 1], [410, 1, 400, 1]]).estimate(1);
        assert_eq!(paired, Interval { value: Some(10.0), margin: Some(0.0) });
    }

    #[test]
    fn one_day_gives_no_interval_and_no_meets_give_no_share() {
        assert_eq!(of(&[[3, 4]]).estimate(2), Interval { value: Some(0.75), margin: None });
        assert_eq!(of(&[[0, 0], [0, 0]]).estimate(2), Interval::default());
    }
}
