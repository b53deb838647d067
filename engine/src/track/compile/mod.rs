//! Compiles a plan by milepost to a layout: first the track, then the signals, then what follows from them.

mod aspects;
mod crossings;
mod naming;
mod relays;
mod roads;
mod routes;
mod signals;
mod survey;
mod track_builder;

use index_vec::IndexVec;

use super::layout::*;
use super::plan::{Element, Machine, Plan, PlanError, Practice, Role};
use super::rulebook::Rulebook;
use crate::ids::*;
use crate::units::{Direction, Distance, Span, Speed};

impl Layout {
    /// Expands a plan, or says everything that is wrong with it.
    pub fn new(plan: &Plan, rulebook: &Rulebook) -> Result<Self, Vec<PlanError>> {
        let mut survey = survey::survey(plan);
        crossings::stake_out(&mut survey, plan);
        survey.check()?;
        let Some((stop_code, clear_code)) = rulebook.code_for(Speed::ZERO).zip(rulebook.code_for(Speed::UNLIMITED))
        else {
            return Err(vec![PlanError::new(Element::Line, "the rulebook has no track code for a signal at Stop")]);
        };
        let mut layout = Self {
            stop_code,
            clear_code,
            rulebook: rulebook.clone(),
            practice: plan.practice.clone(),
            span: plan.lines.iter().fold(plan.span, |whole, line| whole.with(line.span)),
            circuits: IndexVec::new(),
            switches: IndexVec::new(),
            signals: IndexVec::new(),
            routes: IndexVec::new(),
            tracks: IndexVec::new(),
            control_points: IndexVec::new(),
            locks: IndexVec::new(),
            roads: IndexVec::new(),
            diamonds: IndexVec::new(),
            relays: IndexVec::new(),
            sections: Vec::new(),
            duty: plan.duty,
            segments: IndexVec::new(),
            speed: plan.speed,
            limits: Limits::new(&plan.limits),
            profile: Profile::new(&plan.grades)?,
            directions: plan.directions.clone(),
        };
        let signal_sites = track_builder::lay(&mut layout, plan, &survey)?;
        signals::erect(&mut layout, plan, signal_sites)?;
        routes::derive(&mut layout);
        aspects::wire(&mut layout)?;
        crossings::mark(&mut layout, plan, &survey);
        roads::protect(&mut layout, plan, &survey)?;
        crossings::mark_signals(&mut layout);
        relays::wire(&mut layout, plan, &survey)?;
        Ok(layout)
    }

    /// The segments of a way that lie within a span.
    fn segments_within(&self, way: usize, span: Span) -> Vec<SegmentId> {
        let within =
            self.segments.iter_enumerated().filter(|(_, segment)| segment.way == way && segment.span.overlaps(span));
        within.map(|(id, _)| id).collect()
    }
}
