//! Shares each throat's home signals out among signal levers.
//!
//! A lever holds one route at a time. So signals share one only if no two of them could ever be
//! clear together, and moves on parallel tracks have a lever each.

use super::*;

/// A station of the code line reports on so many switches, OS sections and approaches at most.
const MOST_INDICATIONS: usize = 32;

pub(super) fn assign(layout: &mut Layout) -> Result<(), Vec<PlanError>> {
    for first in layout.control_points.indices() {
        let (throat, mut groups) = (layout.control_points[first].clone(), Vec::<Vec<SignalId>>::new());
        let signals = layout.interlockings[throat.interlocking].signals.iter().copied();
        for signal in signals.filter(|&signal| layout.signals[signal].control_point == Some(first)) {
            let fits = |group: &&mut Vec<SignalId>| {
                group.iter().all(|&other| may_share_a_lever(layout, signal, other))
                    && is_reportable(&lever(layout, &throat, &[&group[..], &[signal]].concat()))
            };
            match groups.iter_mut().find(fits) {
                Some(group) => group.push(signal),
                None => groups.push(vec![signal]),
            }
        }
        for (number, group) in groups.iter().enumerate() {
            let mut point = lever(layout, &throat, group);
            if !is_reportable(&point) {
                let signal = &layout.signals[group[0]];
                let message = format!("signal {} leads over more than {MOST_INDICATIONS} switches", signal.name);
                return Err(vec![PlanError::new(signal.element, message)]);
            }
            let place = if number == 0 { first } else { layout.control_points.next_idx() };
            group.iter().for_each(|&signal| layout.signals[signal].control_point = Some(place));
            if number == 0 {
                layout.control_points[place] = point;
            } else {
                point.name = format!("{} lever {}", point.name, number + 1);
                layout.interlockings[throat.interlocking].levers.push(layout.control_points.push(point));
            }
        }
    }
    Ok(())
}

fn may_share_a_lever(layout: &Layout, one: SignalId, other: SignalId) -> bool {
    let routes = |signal: SignalId| layout.signals[signal].routes.iter().map(|&route| &layout.routes[route]);
    // The lever says which way the train runs, and the switch levers must say the rest.
    let is_opposed = layout.signals[one].direction != layout.signals[other].direction;
    let differ = |a: &Route, b: &Route| a.switches.iter().any(|&(switch, lie)| b.switches.contains(&(switch, !lie)));
    routes(one).all(|a| routes(other).all(|b| a.conflicts_with(b) && (is_opposed || differ(a, b))))
}

/// A lever for some signals, with all that their routes pass over.
fn lever(layout: &Layout, throat: &ControlPoint, signals: &[SignalId]) -> ControlPoint {
    let routes =
        || signals.iter().flat_map(|&signal| &layout.signals[signal].routes).map(|&route| &layout.routes[route]);
    let switches = sorted(routes().flat_map(|route| &route.switches).map(|&(switch, _)| switch));
    let os_sections = sorted(routes().flat_map(Route::os_circuits));
    let span =
        os_sections.iter().map(|&circuit| layout.circuits[circuit].span).reduce(Span::with).unwrap_or(throat.span);
    ControlPoint { span, signals: signals.into(), switches, os_sections, ..throat.clone() }
}

fn is_reportable(point: &ControlPoint) -> bool {
    point.switches.len().max(point.os_sections.len()).max(point.signals.len()) <= MOST_INDICATIONS
}

fn sorted<T: Ord>(things: impl Iterator<Item = T>) -> SmallList<T> {
    things.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}
