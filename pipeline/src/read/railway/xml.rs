//! Plans, rulebooks and equipment from XML into `plan_values`, one row for each
//! element and attribute, with the basis of each value in `facts`.

use std::collections::BTreeMap;
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::common::problem::{Problem, Problems};
use crate::common::text::{Text, TextSpan};
use crate::read::basis::{Basis, Sources, WrittenBasis};
use crate::tables::{PlanValue, Tables};

const DEEPEST: usize = 256;
const BASIS_KEYS: [&str; 5] = ["printed", "derived", "assumed", "source", "locator"];
/// Attributes that only name a thing, and so need no basis.
const LABELS: [&str; 3] = ["name", "title", "standard"];

/// Where each element (no attribute) and each value stands in its file.
#[derive(Default)]
pub(crate) struct Places(BTreeMap<(String, i64, Option<String>), TextSpan>);

impl Places {
    pub fn get(&self, file: &str, element: i64, attribute: Option<&str>) -> Option<&TextSpan> {
        let find = |attribute: Option<&str>| self.0.get(&(file.into(), element, attribute.map(Into::into)));
        find(attribute).or_else(|| find(None))
    }
}

struct ParsedElement {
    tag: String,
    parent: Option<usize>,
    span: Range<usize>,
    attributes: Vec<(String, String, Range<usize>)>,
}

impl ParsedElement {
    fn get(&self, key: &str) -> Option<String> {
        self.attributes.iter().find(|(name, ..)| name == key).map(|(_, value, _)| value.clone())
    }

    fn written_basis(&self) -> Option<WrittenBasis> {
        let [printed, derived, assumed, source, locator] = BASIS_KEYS.map(|key| self.get(key));
        let any = BASIS_KEYS.iter().any(|key| self.get(key).is_some());
        any.then_some(WrittenBasis { printed, derived, assumed, source, locator })
    }
}

pub(crate) fn ingest(
    text: &Text,
    dataset: &str,
    file: &str,
    sources: &Sources,
    tables: &mut Tables,
    places: &mut Places,
    problems: &mut Problems,
) {
    let Some(nodes) = problems.keep(parse(text)) else { return };
    // An element has its own basis, or else that of the one around it.
    let mut bases: Vec<Option<Basis>> = Vec::new();
    let mut special: BTreeMap<(usize, String), usize> = BTreeMap::new();
    for (index, node) in nodes.iter().enumerate() {
        let place = text.place(node.span.clone());
        let own = node
            .written_basis()
            .map(|written| problems.keep_at(written.resolve(sources), &place).unwrap_or(Basis::assumed("unread")));
        if let Some(parent) = node.parent.filter(|_| node.tag == "basis") {
            if own.is_none() || node.get("of").is_none() {
                problems.push(Problem::error("<basis> needs `of`, and one of printed, derived and assumed").at(&place));
            }
            for key in node.get("of").unwrap_or_default().split_whitespace() {
                if nodes[parent].get(key).is_none() {
                    problems.push(
                        Problem::unknown("attribute", key, nodes[parent].attributes.iter().map(|(name, ..)| name))
                            .at(&place),
                    );
                }
                special.insert((parent, key.into()), index);
            }
        }
        bases.push(own.or_else(|| bases.get(node.parent?).cloned().flatten()));
    }
    let (mut rows, mut facts) = (Vec::new(), Vec::new());
    for (index, node) in nodes.iter().enumerate().filter(|(_, node)| node.tag != "basis") {
        let element = index as i64;
        let row = PlanValue {
            dataset: dataset.into(),
            file: file.into(),
            element,
            parent: node.parent.map(|parent| parent as i64),
            tag: node.tag.clone(),
            attribute: None,
            value: None,
        };
        places.0.insert((file.into(), element, None), text.place(node.span.clone()));
        rows.push(row.clone());
        for (key, value, span) in node.attributes.iter().filter(|(key, ..)| !BASIS_KEYS.contains(&key.as_str())) {
            let place = text.place(span.clone());
            match &bases[*special.get(&(index, key.clone())).unwrap_or(&index)] {
                _ if LABELS.contains(&key.as_str()) => {}
                Some(basis) => facts.push(basis.fact(dataset, format!("{}: {}, {key}", stem(file), title(&nodes, index)), value)),
                None => problems.push(
                    Problem::error(format!("the values of <{}> have no basis", node.tag))
                        .at(&text.place(node.span.clone()))
                        .help("add printed=\"source-id\" with locator=\"…\", derived=\"the working\" or assumed=\"the reason\""),
                ),
            }
            rows.push(PlanValue { attribute: Some(key.clone()), value: Some(value.clone()), ..row.clone() });
            places.0.insert((file.into(), element, Some(key.clone())), place);
        }
    }
    tables.append(&rows);
    tables.append(&facts);
}

/// A file's name without its folder and ending.
pub(crate) fn stem(file: &str) -> &str {
    let name = file.rsplit('/').next().unwrap_or(file);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// An element in words: its tag and name, after its parent's if it has no name.
fn title(nodes: &[ParsedElement], index: usize) -> String {
    let node = &nodes[index];
    match (node.get("name").or_else(|| node.get("standard")), node.parent.filter(|&parent| parent > 0)) {
        (Some(name), _) => format!("{} {name}", node.tag),
        (None, parent) => {
            let mark = ["aspect", "kind", "rate", "at", "from"].iter().find_map(|key| node.get(key));
            let words = [parent.map(|parent| title(nodes, parent)), Some(node.tag.clone()), mark];
            words.into_iter().flatten().collect::<Vec<_>>().join(" ")
        }
    }
}

fn parse(text: &Text) -> Result<Vec<ParsedElement>, Problem> {
    let mut reader = Reader::from_str(text.body());
    let (mut nodes, mut open): (Vec<ParsedElement>, Vec<usize>) = Default::default();
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            let at = reader.error_position() as usize;
            Problem::error(format!("this is not well-formed XML: {error}")).at(&text.place(at..at + 1))
        })?;
        let span = start..reader.buffer_position() as usize;
        let refuse = |cause: &str| Err(Problem::error(cause).at(&text.place(span.clone())));
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                if open.is_empty() && !nodes.is_empty() {
                    return refuse("an XML file has one outermost element, and this is a second");
                }
                if open.len() >= DEEPEST {
                    return refuse("the XML is nested deeper than the limit of 256");
                }
                nodes.push(node(text, tag, span, open.last().copied())?);
                if matches!(event, Event::Start(_)) {
                    open.push(nodes.len() - 1);
                }
            }
            Event::End(_) => drop(open.pop()),
            Event::DocType(_) => return refuse("a DOCTYPE is refused, because it can hold entity definitions"),
            Event::Text(_) if text.body().get(span.clone()).is_some_and(|words| words.trim().is_empty()) => {}
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) => {
                return refuse("values belong in attributes, and remarks in <!-- comments -->");
            }
            Event::Eof => {
                return match open.last().map(|&index| &nodes[index]) {
                    Some(node) => {
                        Err(Problem::error(format!("<{}> is never closed", node.tag))
                            .at(&text.place(node.span.clone())))
                    }
                    None if nodes.is_empty() => refuse("the file holds no XML element"),
                    None => Ok(nodes),
                };
            }
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
        }
    }
}

fn node(text: &Text, tag: &BytesStart, span: Range<usize>, parent: Option<usize>) -> Result<ParsedElement, Problem> {
    let malformed = |error: &dyn std::fmt::Display| {
        Problem::error(format!("this is not well-formed XML: {error}")).at(&text.place(span.clone()))
    };
    let source = text.body().get(span.clone()).unwrap_or_default();
    let (mut attributes, mut read) = (Vec::new(), tag.name().0.len());
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| malformed(&error))?;
        let mut skip_to = |wanted: &str| {
            let at = read + source.get(read..).and_then(|rest| rest.find(wanted)).unwrap_or(0);
            read = at + wanted.len();
            span.start + at..span.start + read
        };
        let place = skip_to(attribute.key.0).start..skip_to(&attribute.value).end + 1;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| malformed(&error))?;
        attributes.push((attribute.key.0.into(), value.split_whitespace().collect::<Vec<_>>().join(" "), place));
    }
    Ok(ParsedElement { tag: tag.name().0.into(), parent, span, attributes })
}
