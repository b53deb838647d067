//! `agency.txt` and `routes.txt`: whose trips there are, and which are wanted.

use std::collections::{BTreeMap, BTreeSet};

use super::{NO_ROUTE, NO_ZONE};
use crate::common::problem::Problem;
use crate::common::text::key;
use crate::read::formats::Import;
use crate::read::formats::model::{ImportedFile, whole};
use crate::read::formats::notes::Notes;
use crate::read::formats::source::FeedFiles;

pub(super) struct GtfsRoute {
    pub name: Option<String>,
    /// The class of its trains.
    pub class: &'static str,
    /// Why its trips are left out, if they are.
    pub left_out: Option<String>,
    /// Its id and its two names.
    names: [String; 3],
    agency: String,
}

const RAIL: &str = "passenger";

/// A basic or an extended route type in a word. Trams, metros and funiculars run on rails too.
fn class(route_type: i64) -> &'static str {
    match route_type {
        0..=2 | 5 | 7 | 12 | 100..=199 | 300..=699 | 900..=999 | 1400..=1499 => RAIL,
        3 | 11 | 200..=299 | 700..=899 => "bus",
        4 | 1000..=1099 | 1200..=1299 => "ferry",
        _ => "other means",
    }
}

pub(super) fn read(
    feed: &mut FeedFiles,
    options: &Import,
    railway: &mut ImportedFile,
    notes: &mut Notes,
) -> Result<BTreeMap<String, GtfsRoute>, Problem> {
    let mut routes = BTreeMap::new();
    let mut rows = feed.rows("routes.txt", notes)?;
    let [id, kind] = rows.required(["route_id", "route_type"])?;
    let [short, long, agency] = rows.optional(["route_short_name", "route_long_name", "agency_id"]);
    while rows.advance(notes)? {
        let class =
            notes.keep(rows.needed(kind, "a route type, such as 2 for rail", whole)).map_or("other means", class);
        let route = GtfsRoute {
            name: [long, short, id].into_iter().find_map(|name| rows.text(name)).filter(|_| rows.get(id) != NO_ROUTE),
            class,
            left_out: (class != RAIL && !options.all_modes).then(|| format!("by {class}, not by rail")),
            names: [id, short, long].map(|name| rows.get(name).into()),
            agency: rows.get(agency).into(),
        };
        if routes.insert(rows.get(id).to_owned(), route).is_some() {
            notes.warn("repeated route ids, of which the last is used", rows.get(id), || {
                rows.problem(id, "this route is given twice, and this row is used")
            });
        }
    }
    drop(rows);
    if !options.routes.is_empty() {
        choose(&mut routes, &options.routes)?;
    }
    credit(feed, &routes, railway, notes)?;
    Ok(routes)
}

/// A route is asked for by its id, or else by either of its names.
fn choose(routes: &mut BTreeMap<String, GtfsRoute>, wanted: &[String]) -> Result<(), Problem> {
    let mut chosen = BTreeSet::new();
    for name in wanted {
        let is_named =
            |route: &GtfsRoute| route.names.iter().any(|each| !key(each).is_empty() && key(each) == key(name));
        let ids =
            routes.iter().filter(|(id, route)| if routes.contains_key(name) { *id == name } else { is_named(route) });
        let ids: Vec<_> = ids.map(|(id, _)| id.clone()).collect();
        if ids.is_empty() {
            let names = routes.values().flat_map(|route| &route.names).filter(|name| !name.is_empty());
            let mut problem = Problem::unknown("route", name, names);
            problem.help.get_or_insert_with(|| "give a route's id, short name or long name from routes.txt".into());
            return Err(problem);
        }
        chosen.extend(ids);
    }
    routes.iter_mut().for_each(|(id, route)| route.left_out = (!chosen.contains(id)).then(|| "on other routes".into()));
    Ok(())
}

/// Takes the title, the author and the time zone from the agencies whose routes are kept.
fn credit(
    feed: &mut FeedFiles,
    routes: &BTreeMap<String, GtfsRoute>,
    railway: &mut ImportedFile,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let kept: Vec<_> = routes.values().filter(|route| route.left_out.is_none()).collect();
    let mut agencies = Vec::new();
    let mut rows = feed.rows("agency.txt", notes)?;
    let [id, name, zone] = rows.optional(["agency_id", "agency_name", "agency_timezone"]);
    while rows.advance(notes)? {
        let served = kept.iter().filter(|route| route.agency.is_empty() || route.agency == rows.get(id)).count();
        let here = rows.text(zone).filter(|zone| served > 0 && zone != NO_ZONE);
        if let Some((first, here)) = railway.time_zone.as_ref().zip(here.as_ref()).filter(|(first, here)| first != here)
        {
            notes.guess("agencies in another time zone, whose times are not converted", rows.get(name), || {
                rows.problem(zone, format_args!("a feed has one time zone, and {here} is not {first}"))
                    .help("its times are kept as they are; import its routes apart, with --route")
            });
        }
        railway.time_zone = railway.time_zone.take().or(here);
        agencies.extend(rows.text(name).map(|name| (served, name)));
    }
    drop(rows);
    let agency = agencies.into_iter().max().map(|(_, name)| name);
    let mut rows = feed.rows("feed_info.txt", notes)?;
    let [publisher] = rows.optional(["feed_publisher_name"]);
    railway.author = if rows.advance(notes)? { rows.text(publisher) } else { None }.or(agency.clone());
    railway.title = match (agency, &kept[..]) {
        (Some(agency), [GtfsRoute { name: Some(route), .. }]) => Some(format!("{agency}, {route}")),
        (agency, _) => agency,
    };
    Ok(())
}
