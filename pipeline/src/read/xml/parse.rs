//! From text to a list of elements, within the limits on nesting and entities.

use std::cell::Cell;
use std::fmt::Display;
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::common::problem::Problem;
use crate::common::text::{Text, TextSpan};

const DEEPEST: usize = 256;

/// An element. Its attributes stay in the text, which keeps the tree small.
pub(super) struct ElementEntry {
    /// The start tag, without its brackets.
    pub tag: Range<usize>,
    pub name_length: usize,
    pub parent: usize,
    /// The index after its last descendant.
    pub end: usize,
    pub used: Cell<bool>,
}

impl ElementEntry {
    pub fn name<'a>(&self, text: &'a Text) -> &'a str {
        text.body().get(self.tag.start..self.tag.start + self.name_length).unwrap_or_default()
    }

    pub fn place_with_brackets(&self, text: &Text) -> TextSpan {
        let closing = if text.body()[self.tag.end..].starts_with('/') { "/>" } else { ">" };
        text.place(self.tag.start - 1..self.tag.end + closing.len())
    }
}

/// How much a file may hold beside elements and attributes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum XmlRules {
    /// Another program's file: text, a DOCTYPE that defines no entity, and a stray `&` are let be.
    Lenient,
    /// A dataset's own file, in which anything else is a slip.
    AttributesOnly,
}

pub(super) fn entries(text: &Text, rules: XmlRules) -> Result<Vec<ElementEntry>, Problem> {
    let mut reader = Reader::from_str(text.body());
    let is_strict = rules == XmlRules::AttributesOnly;
    reader.config_mut().allow_dangling_amp = !is_strict;
    let (mut entries, mut open): (Vec<ElementEntry>, Vec<usize>) = Default::default();
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            let at = reader.error_position() as usize;
            malformed(error).at(&text.place(at..at + 1))
        })?;
        let span = start..reader.buffer_position() as usize;
        let refuse = |cause: &str| Err(Problem::error(cause).at(&text.place(span.clone())));
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                if open.is_empty() && !entries.is_empty() {
                    return refuse("an XML file has one outermost element, and this is a second");
                }
                if open.len() >= DEEPEST {
                    return refuse("the XML is nested deeper than the limit of 256");
                }
                check_attributes(tag, is_strict).map_err(|problem| problem.at(&text.place(span.clone())))?;
                let (index, is_open) = (entries.len(), matches!(event, Event::Start(_)));
                let tag_end = span.end - if is_open { 1 } else { 2 };
                entries.push(ElementEntry {
                    tag: tag_end - tag.len()..tag_end,
                    name_length: tag.name().0.len(),
                    parent: open.last().copied().unwrap_or(0),
                    end: index + 1,
                    used: Cell::new(index == 0),
                });
                open.extend(is_open.then_some(index));
            }
            Event::End(_) => {
                let end = entries.len();
                open.pop().into_iter().for_each(|index| entries[index].end = end);
            }
            Event::DocType(_) if is_strict => {
                return refuse("a DOCTYPE is refused, because it can hold entity definitions");
            }
            Event::Text(_)
                if is_strict && text.body().get(span.clone()).is_some_and(|words| words.trim().is_empty()) => {}
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) if is_strict => {
                return refuse("values belong in attributes, and remarks in <!-- comments -->");
            }
            Event::DocType(_) if text.body().get(span.clone()).is_none_or(|words| words.contains("<!ENTITY")) => {
                return refuse("entity definitions are refused, since they can make a small file any size");
            }
            Event::Eof => {
                return match open.last() {
                    Some(&index) => Err(never_closed(text, &entries[index], rules)),
                    None if entries.is_empty() => refuse("the file holds no XML element"),
                    None => Ok(entries),
                };
            }
            _ => {}
        }
    }
}

fn malformed(error: impl Display) -> Problem {
    Problem::error(format!("this is not well-formed XML: {error}"))
}

/// A strict check also refuses a repeated attribute and an unknown entity.
fn check_attributes(tag: &BytesStart, is_strict: bool) -> Result<(), Problem> {
    for attribute in tag.attributes().with_checks(is_strict) {
        let attribute = attribute.map_err(malformed)?;
        if is_strict {
            attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?;
        }
    }
    Ok(())
}

fn never_closed(text: &Text, entry: &ElementEntry, rules: XmlRules) -> Problem {
    match rules {
        XmlRules::Lenient => {
            Problem::error("this element is never closed; the file may be cut short").at(&text.place(entry.tag.clone()))
        }
        XmlRules::AttributesOnly => {
            Problem::error(format!("<{}> is never closed", entry.name(text))).at(&entry.place_with_brackets(text))
        }
    }
}
