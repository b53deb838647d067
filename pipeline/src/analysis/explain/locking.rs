//! Which route held each OS section of an interlocking, worked out from the log.

use super::story::RunRows;
use crate::tables::{Event, RouteSection};

/// A route's hold on an OS section.
struct Holding<'a> {
    section: &'a RouteSection,
    /// It will be released by time, and not by a train.
    is_running_time: bool,
}

impl<'a> RunRows<'a> {
    /// What kept a home signal from being cleared: of its routes, the next to be lined if that was
    /// not free, or else all of them if none was. An interlocking of one lever and one section needs no such words.
    pub fn conflict(&self, signal: &str, time: i64) -> Option<String> {
        let routes: Vec<_> = self.routes().filter(|route| route[0].signal == signal).collect();
        let obstacle = |route: &[RouteSection]| route.iter().find_map(|each| self.holding(&each.os_section, time));
        let mut later = self.events.iter().filter(|event| event.time_s > time && event.kind == "route");
        let next = later.find_map(|event| routes.iter().find(|route| state(event, route) == Some("lined")));
        let (route, holding) = match next {
            Some(route) => (route, obstacle(route)?),
            None if routes.iter().all(|route| obstacle(route).is_some()) => (routes.first()?, obstacle(routes[0])?),
            None => return None,
        };
        let RouteSection { os_section, signal: from, track: to, .. } = holding.section;
        let is_plain = self.lever(from) == self.lever(signal)
            && self
                .routes()
                .filter(|route| self.lever(&route[0].signal) == self.lever(signal))
                .all(|route| route.len() == 1);
        let (track, state) =
            (&route[0].track, if holding.is_running_time { ", until its time release had run" } else { "" });
        let words =
            format!("its route to {track} was not free: {os_section} was locked for the route from {from} to {to}");
        (!is_plain).then(|| format!("{words}{state}"))
    }

    /// Whether the time that is running for a signal's route began as its first section went clear.
    pub fn was_entered(&self, signal: &str, time: i64) -> bool {
        let mut changes = self.until(time).filter(|event| self.is_of_lever(event, signal));
        changes
            .find(|event| !event.value.starts_with("time running"))
            .is_some_and(|event| event.value.starts_with("entered"))
    }

    /// Whether the route that a signal governs ends at a buffer stop.
    pub fn leads_to_a_buffer(&self, signal: &str, time: i64) -> bool {
        let lined = self.until(time).find(|event| self.is_of_lever(event, signal));
        let is_governed =
            |track: &str| lined.is_none_or(|event| event.value.ends_with(&format!("from {signal} to {track}")));
        let is_up = self.railway.rails.iter().any(|rail| rail.from_signal.as_deref() == Some(signal));
        let routes = self.railway.routes.iter().filter(|route| route.signal == signal && is_governed(&route.track));
        let mut rails =
            routes.flat_map(|route| self.railway.rails.iter().filter(|rail| rail.track.as_ref() == Some(&route.track)));
        rails.any(|rail| if is_up { rail.to_buffer } else { rail.from_buffer })
    }

    /// Each route from a home signal, as its sections.
    fn routes(&self) -> impl Iterator<Item = &'a [RouteSection]> + use<'a> {
        self.railway.sections.chunk_by(|_, next| next.seq > 1)
    }

    fn lever(&self, signal: &str) -> Option<&'a str> {
        self.railway.signals.iter().find(|each| each.name == signal)?.control_point.as_deref()
    }

    fn is_of_lever(&self, event: &Event, signal: &str) -> bool {
        event.kind == "route" && Some(event.object.as_str()) == self.lever(signal)
    }

    /// The last route to take a section holds it until its lever comes free. If a train freed the
    /// lever by going through the first section, each of the others is released by itself.
    fn holding(&self, os_section: &str, time: i64) -> Option<Holding<'a>> {
        let over_it: Vec<_> = self
            .routes()
            .filter_map(|route| Some((route, route.iter().find(|each| each.os_section == os_section)?)))
            .collect();
        let mut freed = Vec::new();
        for event in self.until(time) {
            match (event.kind.as_str(), event.value.as_str()) {
                ("section_locking", "released") if event.object == os_section => return None,
                ("route", "free") => freed.push(&event.object),
                ("route", _) => {
                    let mut states =
                        over_it.iter().filter_map(|&(route, own)| Some((state(event, route)?, route, own)));
                    let Some((state, route, section)) = states.next() else { continue };
                    if freed.contains(&&event.object) && (state != "entered" || section.seq == 1) {
                        return None;
                    }
                    let mut so_far = route.iter().take_while(|each| each.seq <= section.seq);
                    let is_running_time =
                        state == "time running" || so_far.any(|each| self.is_running_time(each, time));
                    return Some(Holding { section, is_running_time });
                }
                _ => {}
            }
        }
        None
    }

    /// A section's time stops if it is occupied again.
    fn is_running_time(&self, section: &RouteSection, time: i64) -> bool {
        let is_its = |event: &&Event| {
            event.object == section.os_section && matches!(&*event.kind, "section_locking" | "circuit")
        };
        self.until(time).find(is_its).is_some_and(|event| event.value == "time running")
    }
}

/// `lined`, `entered` or `time running`, if a `route` event is about this route.
fn state<'e>(event: &'e Event, route: &[RouteSection]) -> Option<&'e str> {
    let rest = event.value.strip_suffix(route[0].track.as_str())?.strip_suffix(" to ")?;
    rest.strip_suffix(route[0].signal.as_str())?.strip_suffix(" from ")
}
