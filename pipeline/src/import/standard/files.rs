//! The standard layout as a plan, a rulebook and equipment.

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};
use serde_json::json;

use super::LAYOUT;
use super::places::Loop;
use super::stock::{Stock, TURNOUT_FT};
use crate::import::draft::Draft;

pub(super) fn add(draft: &mut Draft, loops: &[Loop], stock: &[Stock], room: f64, is_given: bool) {
    let span = [loops[0].span[0], loops[loops.len() - 1].span[1]];
    let mut names: Vec<_> = loops.iter().map(Loop::name).collect();
    for index in 1..names.len() {
        if names[..index].contains(&names[index]) {
            names[index] += &format!(" {}", index + 1);
        }
    }
    let describe = |(each, name): (&Loop, String)| {
        let is_siding = each.ends == [true; 2] && each.is_at_one_place();
        json!({"name": name, "span": each.span, "ends": each.ends, "is_long": !each.is_at_one_place(), "tag": if is_siding { "siding" } else { "double-track" }})
    };
    let consist = |each: &Stock| {
        json!({
            "class": each.class, "is_freight": each.is_freight, "max_mph": each.max_mph as i64,
            "length_ft": each.length_ft as i64, "braking": each.braking_mph_per_s,
        })
    };
    let most = |figure: fn(&Stock) -> f64| stock.iter().map(figure).fold(0.0, f64::max).ceil() as i64;
    let values = json!({
        "span": span, "is_given": is_given, "room": room, "turnout_ft": TURNOUT_FT as i64,
        "speed_mph": most(|each| each.max_mph), "braking_ft": most(Stock::braking_ft),
        "loops": loops.iter().zip(names).map(describe).collect::<Vec<_>>(),
        "consists": stock.iter().map(consist).collect::<Vec<_>>(),
    });
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    for (file, template) in [
        (format!("layouts/{LAYOUT}.xml"), include_str!("layout.xml")),
        ("line.xml".into(), include_str!("line.xml")),
        ("equipment.xml".into(), include_str!("equipment.xml")),
        ("rulebook.xml".into(), include_str!("rulebook.xml")),
    ] {
        // A name that ends in .xml turns on the escaping of the user's words.
        let text =
            environment.render_named_str(&file, template, Serde(&values)).expect("the templates fit these values");
        draft.files.insert(file, (text + "\n").into_bytes());
    }
}
