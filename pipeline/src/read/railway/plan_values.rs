//! Plans, rulebooks and equipment from XML into `plan_values`, one row for each
//! element and attribute, with the basis of each value in `facts`.

use std::collections::BTreeMap;

use super::ranges;
use crate::common::problem::{Problem, Problems, Severity};
use crate::common::text::{Text, TextSpan};
use crate::read::basis::{Basis, Sources, WrittenBasis};
use crate::read::xml::{Document, Node, XmlRules};
use crate::tables::{PlanValue, Tables};

const BASIS_KEYS: [&str; 5] = ["printed", "derived", "assumed", "source", "locator"];
/// Attributes that only name a thing, and so need no basis.
const LABELS: [&str; 3] = ["name", "title", "standard"];

/// Where each element (no attribute) and each value stands in its file.
#[derive(Default)]
pub(crate) struct ValueSpans(BTreeMap<(String, i64, Option<String>), TextSpan>);

impl ValueSpans {
    pub fn get(&self, file: &str, element: i64, attribute: Option<&str>) -> Option<&TextSpan> {
        let find = |attribute: Option<&str>| self.0.get(&(file.into(), element, attribute.map(Into::into)));
        find(attribute).or_else(|| find(None))
    }
}

pub(crate) fn ingest(
    text: &Text,
    dataset: &str,
    file: &str,
    sources: &Sources,
    tables: &mut Tables,
    places: &mut ValueSpans,
    problems: &mut Problems,
) {
    let Some(document) = problems.keep(Document::parse(text.clone(), XmlRules::AttributesOnly)) else { return };
    // An element has its own basis, or else that of the one around it.
    let mut bases: Vec<Option<Basis>> = Vec::new();
    let mut special: BTreeMap<(usize, String), Node> = BTreeMap::new();
    for node in document.nodes() {
        let place = node.place_with_brackets();
        let own = written_basis(node)
            .map(|written| problems.keep_at(written.resolve(sources), &place).unwrap_or(Basis::assumed("unread")));
        if let Some(parent) = parent(node).filter(|_| node.written_name() == "basis") {
            if own.is_none() || attribute(node, "of").is_none() {
                problems.push(Problem::error("<basis> needs `of`, and one of printed, derived and assumed").at(&place));
            }
            let known = || BASIS_KEYS.into_iter().chain(["of", "range", "name"]);
            for (key, _, place) in node.written_attributes().filter(|(key, ..)| known().all(|known| known != *key)) {
                let problem = Problem::unknown("<basis> attribute", key, known()).at(&place);
                problems.push(Problem { severity: Severity::Warning, ..problem });
            }
            for key in attribute(node, "of").unwrap_or_default().split_whitespace() {
                if attribute(parent, key).is_none() {
                    let known = parent.written_attributes().map(|(name, ..)| name);
                    problems.push(Problem::unknown("attribute", key, known).at(&place));
                }
                special.insert((parent.index, key.into()), node);
            }
        }
        bases.push(own.or_else(|| bases[parent(node)?.index].clone()));
    }
    let (mut rows, mut facts, mut ranged) = (Vec::new(), Vec::new(), Vec::new());
    for node in document.nodes().filter(|node| node.written_name() != "basis") {
        let (element, title) = (node.index as i64, title(node));
        let row = PlanValue {
            dataset: dataset.into(),
            file: file.into(),
            element,
            parent: parent(node).map(|parent| parent.index as i64),
            tag: node.written_name().into(),
            attribute: None,
            value: None,
        };
        places.0.insert((file.into(), element, None), node.place_with_brackets());
        rows.push(row.clone());
        for (key, value, place) in node.written_attributes().filter(|(key, ..)| !BASIS_KEYS.contains(key)) {
            let own = special.get(&(node.index, key.into())).copied();
            let row = PlanValue { attribute: Some(key.into()), value: Some(value.clone()), ..row.clone() };
            match &bases[own.unwrap_or(node).index] {
                _ if LABELS.contains(&key) => {}
                Some(basis) => {
                    let fact = basis.fact(dataset, format!("{}: {title}, {key}", stem(file)), &value);
                    if let Some((own, range)) = own.and_then(|own| Some((own, attribute(own, "range")?))) {
                        let range = ranges::read(&range, attribute(own, "name"), &fact, &row);
                        let place = own.place_with_brackets();
                        if let Some((range, doubt)) = problems.keep_at(range, &place) {
                            ranged.push(range);
                            doubt.into_iter().for_each(|doubt| problems.push(doubt.at(&place)));
                        }
                    }
                    facts.push(fact);
                }
                None => problems.push(no_basis(node)),
            }
            rows.push(row);
            places.0.insert((file.into(), element, Some(key.into())), place);
        }
    }
    tables.append(&rows);
    tables.append(&facts);
    tables.append(&ranged);
}

fn parent(node: Node<'_>) -> Option<Node<'_>> {
    (!node.is_root()).then(|| node.parent())
}

fn attribute(node: Node, key: &str) -> Option<String> {
    node.written_attributes().find(|(name, ..)| *name == key).map(|(_, value, _)| value)
}

fn written_basis(node: Node) -> Option<WrittenBasis> {
    let values = BASIS_KEYS.map(|key| attribute(node, key));
    let has_any = values.iter().any(Option::is_some);
    let [printed, derived, assumed, source, locator] = values;
    has_any.then_some(WrittenBasis { printed, derived, assumed, source, locator })
}

fn no_basis(node: Node) -> Problem {
    Problem::error(format!("the values of <{}> have no basis", node.written_name()))
        .at(&node.place_with_brackets())
        .help("add printed=\"source-id\" with locator=\"…\", derived=\"the working\" or assumed=\"the reason\"")
}

/// An element in words: its tag and name, after its parent's if it has no name.
fn title(node: Node) -> String {
    let tag = node.written_name();
    if let Some(name) = attribute(node, "name").or_else(|| attribute(node, "standard")) {
        return format!("{tag} {name}");
    }
    let mark = ["aspect", "kind", "rate", "at", "from"].iter().find_map(|key| attribute(node, key));
    let words = [parent(node).filter(|parent| !parent.is_root()).map(title), Some(tag.into()), mark];
    words.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// A file's name without its folder and ending.
pub(crate) fn stem(file: &str) -> &str {
    let name = file.rsplit('/').next().unwrap_or(file);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
