//! `rulebook.xml`: named speeds, aspects, track codes and signal types.

use trainsheet_engine::{Aspect, AspectId, Code, Colour, Indication, Rulebook, SignalType, Speed, Speeds};

use super::element::XmlElement;
use crate::common::problem::Problem;

const COLOURS: [(&str, &str); 5] = [("R", "red"), ("Y", "yellow"), ("G", "green"), ("L", "lunar"), ("-", "dark")];

pub(crate) fn read(root: &XmlElement) -> Rulebook {
    root.expect_tag("rulebook");
    root.optional("title");
    let mut speeds = vec![("maximum".to_owned(), Speed::UNLIMITED), ("stop".to_owned(), Speed::ZERO)];
    speeds.extend(root.named("speed").into_iter().map(|(name, speed)| (name, speed.speed("mph"))));
    let speed = |element: &XmlElement, key| match element.has(key) {
        true => element.choice(key, "speed", speeds.iter().cloned()).unwrap_or_default(),
        false => Speed::UNLIMITED,
    };
    let defined = |name: &str| {
        let found = speeds.iter().find(|(each, _)| each == name).map(|&(_, speed)| speed);
        found.unwrap_or_else(|| {
            root.complain(None, Problem::error(format!("the rulebook needs <speed name=\"{name}\" mph=\"…\"/>")));
            Speed::ZERO
        })
    };
    let aspect = |(name, element): (String, &XmlElement)| {
        let proceed = Indication::Proceed(Speeds {
            here: speed(element, "here"),
            block: speed(element, "block"),
            next: speed(element, "next"),
        });
        if matches!(proceed, Indication::Proceed(Speeds { here, block, .. }) if here.min(block) == Speed::ZERO) {
            element.complain(
                None,
                Problem::error("only `next` can be `stop`").help("for a Stop aspect write means=\"stop\""),
            );
        }
        let meanings = [
            ("proceed", proceed),
            ("restricting", Indication::Restricting),
            ("stop and proceed", Indication::StopAndProceed),
            ("stop", Indication::Stop),
        ];
        Aspect { name, indication: element.choice("means", "indication", meanings).unwrap_or(Indication::Stop) }
    };
    let aspects: Vec<_> = root.named("aspect").into_iter().map(aspect).collect();
    let shows = |element: &XmlElement| {
        let names = aspects.iter().enumerate().map(|(index, aspect)| (&aspect.name, AspectId::new(index)));
        element.choice("aspect", "aspect", names).zip(element.value("lamps", lamps))
    };
    let signal_type = |(name, element): (String, &XmlElement)| SignalType {
        name,
        aspects: element.all("shows").filter_map(shows).collect(),
    };
    Rulebook {
        signal_types: root.named("signal-type").into_iter().map(signal_type).collect(),
        codes: root
            .all("code")
            .map(|code| Code { rate: code.count("rate", 1000), next: speed(code, "next") })
            .collect(),
        aspects: aspects.into(),
        restricted_speed: defined("restricted"),
        medium_speed: defined("medium"),
        stop_and_proceed_wait: root.seconds("stop_and_proceed_wait_s"),
    }
}

/// Heads from the top down, such as `R/FY`, with F for flashing.
fn lamps(text: &str) -> Result<Vec<Colour>, Problem> {
    let head = |head: &str| {
        let head = head.trim().to_uppercase();
        let letter = head.strip_prefix('F').unwrap_or(&head);
        let (_, name) = COLOURS.iter().find(|(each, _)| *each == letter)?;
        Some(Colour { name: (*name).into(), flashing: letter != head })
    };
    let wrong = || {
        Problem::error(format!("`{text}` is not a set of lamps"))
            .help("write R, Y, G, L (lunar) or - (dark) for each head, with F before for flashing: R/FY")
    };
    text.split('/').map(head).collect::<Option<_>>().ok_or_else(wrong)
}
