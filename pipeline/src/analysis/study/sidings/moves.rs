//! Putting a siding somewhere else.

use trainsheet_engine::{Distance, Element, Layout, Leads, On, Plan, Span};

use crate::analysis::study::siding_move::SidingMove;
use crate::analysis::study::trials::{Sampling, StudyCase};
use crate::common::problem::{Problem, Problems};
use crate::replay::Workbench;
use crate::tables::Scenario;

/// Room for a hand-throw switch or a signal, beyond the length of a turnout.
const ELBOW_ROOM: Distance = Distance::feet(600.0);

/// The trains of `row` on its layout, with some of the sidings on single track moved.
pub(in crate::analysis::study) fn moved(
    bench: &mut Workbench,
    row: &Scenario,
    moves: &[SidingMove],
    extras: u32,
    sampling: &Sampling,
) -> Result<StudyCase, Problems> {
    let (mut plan, layout) = (bench.plan(&row.layout)?.clone(), &row.layout);
    let sidings: Vec<_> = bench.stretches(layout).into_iter().filter(|each| each.kind == "siding").collect();
    for SidingMove { name, from, to } in moves {
        let siding = sidings.iter().find(|each| each.name.eq_ignore_ascii_case(name));
        let index = siding.and_then(|siding| plan.loops.iter().position(|each| each.name == siding.name));
        let unknown = || Problem::unknown("siding on single track called", name, sidings.iter().map(|each| &each.name));
        let (index, span) = (index.ok_or_else(unknown)?, Span::between(Distance::miles(*from), Distance::miles(*to)));
        let straddles = |end: Distance| span.from < end && end < span.to;
        let mut doubles = plan.loops.iter().filter(|each| each.kind.doubles());
        if let Some(double) = doubles.find(|each| straddles(each.span.from) || straddles(each.span.to)) {
            let cause = format!("the sidings of {layout} cannot be so placed: {name} overlaps {}", double.name);
            return Err(Problem::error(cause).into());
        }
        shift(&mut plan, index, span);
    }
    let rulebook = bench.rulebook(layout)?;
    while Layout::new(&plan, rulebook).is_err_and(|faults| faults.iter().any(|fault| unwire(&mut plan, fault.element)))
    {
    }
    let name = bench.alter(layout, plan)?;
    let case = StudyCase::new(bench.set(row, &name)?, extras, sampling)?;
    Ok(StudyCase { layout: layout.clone(), moves: moves.into(), ..case })
}

/// The siding's own signals move with it. Signals and spurs that are left
/// with no track, or lie in the way of a turnout, are taken out.
fn shift(plan: &mut Plan, siding: usize, new: Span) {
    let old = std::mem::replace(&mut plan.loops[siding].span, new);
    let (own, room) = (On::Loop(siding), plan.practice.turnout_length + ELBOW_ROOM);
    let is_clear = |at| [new.from, new.to].iter().all(|&end| !Span::between(end - room, end + room).contains(at));
    let stretch = new.length().in_miles() / old.length().in_miles();
    for signal in plan.intermediates.iter_mut().filter(|signal| signal.on == own) {
        signal.at = new.from + Distance::miles((signal.at - old.from).in_miles() * stretch);
    }
    plan.intermediates.retain(|signal| signal.on != On::Main || is_clear(signal.at));
    // A branch is known by its place in the list, so nothing before the last one may go.
    let fixed =
        plan.connections.iter().rposition(|each| matches!(each.leads, Leads::Branch(..))).map_or(0, |at| at + 1);
    let is_lost = |on: On, at| [own, On::Main].contains(&on) && !is_clear(at) || on == own && !new.contains(at);
    let lost = plan.connections.extract_if(fixed.., |each| {
        is_lost(each.on, each.at) || matches!(each.leads, Leads::Crossover(to) if is_lost(to, each.at))
    });
    lost.for_each(drop);
}

/// Takes out wiring that belonged to a siding's old place, and says whether there was any.
fn unwire(plan: &mut Plan, element: Element) -> bool {
    match element {
        Element::Override(index) => drop(plan.overrides.remove(index)),
        Element::Section(index) => drop(plan.sections.remove(index)),
        Element::Road(index) if !plan.roads[index].held_by.is_empty() => plan.roads[index].held_by.clear(),
        _ => return false,
    }
    true
}
