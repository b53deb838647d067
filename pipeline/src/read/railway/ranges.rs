//! The plausible range that a `<basis>` may give to a value: `range="25..50"`.

use crate::common::problem::Problem;
use crate::tables::{Fact, PlanValue, PlausibleRange};

/// The row for a value, given its row of `facts` and its row of `plan_values`, with any warning.
pub(super) fn read(
    range: &str,
    name: Option<String>,
    fact: &Fact,
    at: &PlanValue,
) -> Result<(PlausibleRange, Option<Problem>), Problem> {
    let attribute = at.attribute.clone().unwrap_or_default();
    let Some(reason) = fact.note.clone() else {
        let problem = Problem::error(format!("`{attribute}` is printed, and so has no range"));
        return Err(problem.help("if it is in doubt, write assumed=\"the reason\""));
    };
    let number = |text: &str| text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    let ends = range.split_once("..").filter(|(_, high)| !high.starts_with('.'));
    let ends = ends.and_then(|(low, high)| number(low).zip(number(high))).filter(|(low, high)| low < high);
    let Some((low, high)) = ends else {
        let problem = Problem::error(format!("`{range}` is not a range"));
        return Err(problem.help("write the least and then the most, as in range=\"0.5..1.25\""));
    };
    let Some(value) = number(&fact.value) else {
        return Err(Problem::error(format!(
            "only a plain number can have a range, and `{attribute}` is `{}`",
            fact.value
        )));
    };
    // Someone who changes a value to see what happens need not change its range too.
    let doubt = (!(low..=high).contains(&value)).then(|| {
        let problem =
            Problem::warning(format!("`{attribute}` is {value}, which is outside its range of {low} to {high}"));
        problem.help("the range is widened to take it in")
    });
    let (low, high) = (low.min(value), high.max(value));
    let row = PlausibleRange {
        dataset: fact.dataset.clone(),
        assumption: name.filter(|name| !name.trim().is_empty()).unwrap_or_else(|| fact.item.clone()),
        item: fact.item.clone(),
        value,
        low,
        high,
        whole: !fact.value.contains('.') && !range.replacen("..", "", 1).contains('.'),
        reason,
        file: at.file.clone(),
        element: at.element,
        attribute,
    };
    Ok((row, doubt))
}
