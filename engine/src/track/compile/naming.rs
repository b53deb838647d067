//! Which way each track is signalled, and the names that follow from that.

use super::TrackKind;
use super::survey::{Survey, Way};
use crate::track::plan::{LoopKind, Plan};
use crate::units::{Direction, Distance, Span};

#[derive(Clone, Copy)]
pub(super) struct Names<'a> {
    pub plan: &'a Plan,
    pub survey: &'a Survey,
}

impl Names<'_> {
    /// The kind of double track that a way is part of at a milepost, or lies beside.
    fn doubling(&self, way: usize, at: Distance) -> Option<(LoopKind, Direction)> {
        let this = &self.survey.ways[way];
        let kind = self.plan.loops.iter().find(|each| each.kind.doubles() && each.span.contains(at))?.kind;
        match (this.beside, this.kind) {
            (Some(parent), TrackKind::Siding) => self.doubling(parent, at),
            (Some(_), TrackKind::Main) if !this.is_planned => Some((kind, Direction::Up)),
            _ => (way == 0).then_some((kind, Direction::Down)),
        }
    }

    /// The one direction in which a way is signalled at a milepost.
    pub fn current(&self, way: usize, at: Distance) -> Option<Direction> {
        self.doubling(way, at).filter(|&(kind, _)| kind == LoopKind::SecondMain).map(|(_, direction)| direction)
    }

    /// A name with the word that tells its track from those beside it.
    pub fn qualified(&self, way: usize, at: Distance, name: &str) -> String {
        match (self.survey.ways[way].kind, self.doubling(way, at)) {
            (TrackKind::Siding, _) => format!("{name} siding"),
            (_, Some((LoopKind::SecondMain, direction))) => {
                format!("{name} {}", self.plan.directions[direction as usize])
            }
            (_, Some((_, direction))) => format!("{name} track {}", if direction == Direction::Up { 2 } else { 1 }),
            (_, None) => name.into(),
        }
    }

    /// The name by which all the pieces of a way go together. The two tracks of double track have none.
    pub fn whole(&self, way: usize) -> Option<String> {
        let this = &self.survey.ways[way];
        match this.kind {
            TrackKind::Siding if !this.is_planned => Some(format!("{} siding", this.name)),
            TrackKind::Main if !this.is_planned && this.beside.is_some() => None,
            _ => Some(this.name.clone()),
        }
    }

    /// The station whose track 2 lies beside the whole of a piece of a way, which is then its track 1.
    fn station_beside(&self, way: usize, span: Span) -> Option<&str> {
        let is_beside = |other: &&Way| {
            other.is_planned
                && other.kind == TrackKind::Siding
                && other.beside == Some(way)
                && other.span.with(span) == other.span
        };
        self.survey.ways.iter().filter(is_beside).find_map(|other| other.name.strip_suffix(" 2"))
    }

    /// A track is named for its siding, or for the control points at its ends. `is_whole` says
    /// that no other track lies on its way.
    pub fn track(&self, way: usize, span: Span, ends: [Option<&str>; 2], is_whole: bool) -> String {
        let leg = self.plan.practice.turnout_length;
        let whole = Span::between(span.from - leg, span.to + leg);
        let this = &self.survey.ways[way];
        if let Some(station) = self.station_beside(way, span).filter(|_| !(this.is_planned && is_whole)) {
            return format!("{station} 1");
        }
        let mut sidings =
            self.survey.ways.iter().filter(|other| other.kind == TrackKind::Siding && other.span == whole);
        let name = match (sidings.find(|siding| siding.beside == Some(way)), ends) {
            _ if this.is_planned && is_whole => return this.name.clone(),

            _ if this.kind == TrackKind::Siding && this.span == whole => return format!("{} siding", this.name),
            _ if this.kind == TrackKind::Route && this.span == whole => return this.name.clone(),
            (Some(siding), _) => return format!("{} main", siding.name),
            (None, [Some(low), Some(high)]) => format!("{low}-{high}"),
            (None, [Some(low), None]) => format!("above {low}"),
            (None, [None, Some(high)]) => format!("below {high}"),
            (None, [None, None]) if this.beside.is_some() => "main".into(),
            (None, [None, None]) => this.name.clone(),
        };
        if this.is_planned {
            return format!("{} {name}", this.name);
        }
        self.qualified(way, span.from + span.length() / 2, &name)
    }
}
