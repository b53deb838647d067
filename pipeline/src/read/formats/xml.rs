//! Other programs' XML as a tree that remembers which elements were used.
//! Namespaces are not looked at, since real files often have the wrong one.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::Display;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::Event;
use quick_xml::events::attributes::{Attribute, Attributes};
use quick_xml::{Reader, XmlVersion};

use super::model::tidy;
use super::notes::Notes;
use crate::common::problem::Problem;
use crate::common::text::{Text, TextSpan};
use crate::read::input::decode;

const DEEPEST: usize = 256;
/// The end of the name under which an unused element is counted.
pub(crate) const UNUSED: &str = " not used";

pub(crate) struct Document {
    text: Text,
    entries: Vec<ElementEntry>,
}

/// An element. Its attributes stay in the text, which keeps the tree small.
struct ElementEntry {
    /// The start tag, without its brackets.
    tag: Range<usize>,
    name_length: usize,
    parent: usize,
    /// The index after its last descendant.
    end: usize,
    used: Cell<bool>,
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    document: &'a Document,
    pub index: usize,
}

impl Document {
    pub fn read(file: &str, bytes: Vec<u8>, notes: &mut Notes) -> Result<Self, Problem> {
        // A file that is sound UTF-8 is so, whatever it declares: converters leave the old label.
        let declared = declared_encoding(&bytes).filter(|_| str::from_utf8(&bytes).is_err());
        let bytes = match declared {
            Some(encoding) => encoding.decode(&bytes).0.into_owned().into_bytes(),
            None => bytes,
        };
        let text = decode(file, &bytes, &mut notes.problems)?;
        drop(bytes);
        Ok(Self { entries: parse(&text)?, text })
    }

    pub fn node(&self, index: usize) -> Node<'_> {
        Node { document: self, index }
    }

    /// Counts, by name, the outermost elements that say something and were not used.
    pub fn count_unused(&self, notes: &mut Notes) {
        let mut index = 0;
        while let Some(entry) = self.entries.get(index) {
            let node = self.node(index);
            let speaks = || node.attributes().next().is_some() || node.words().is_some();
            if !entry.used.get() && speaks() {
                notes.count(format!("<{}>{UNUSED}", node.name()), 1);
                index = entry.end;
            } else {
                index += 1;
            }
        }
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let declaration = start.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|found| found.output_encoding() != UTF_8)
}

fn parse(text: &Text) -> Result<Vec<ElementEntry>, Problem> {
    let mut reader = Reader::from_str(text.body());
    reader.config_mut().allow_dangling_amp = true;
    let (mut entries, mut open): (Vec<ElementEntry>, Vec<usize>) = Default::default();
    loop {
        let start = reader.buffer_position() as usize;
        let malformed = |error: &dyn Display, at: usize| {
            Problem::error(format!("this is not well-formed XML: {error}")).at(&text.place(at..at + 1))
        };
        let event = reader.read_event().map_err(|error| malformed(&error, reader.error_position() as usize))?;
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
                if let Some(error) = tag.attributes().with_checks(false).find_map(Result::err) {
                    return Err(malformed(&error, start));
                }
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
            Event::DocType(_) if text.body().get(span.clone()).is_none_or(|words| words.contains("<!ENTITY")) => {
                return refuse("entity definitions are refused, since they can make a small file any size");
            }
            Event::Eof => {
                return match open.last() {
                    Some(&index) => Err(Problem::error("this element is never closed; the file may be cut short")
                        .at(&text.place(entries[index].tag.clone()))),
                    None if entries.is_empty() => refuse("the file holds no XML element"),
                    None => Ok(entries),
                };
            }
            _ => {}
        }
    }
}

impl<'a> Node<'a> {
    fn entry(self) -> &'a ElementEntry {
        &self.document.entries[self.index]
    }

    fn tag(self) -> &'a str {
        self.document.text.body().get(self.entry().tag.clone()).unwrap_or_default()
    }

    /// Its name without any prefix.
    pub fn name(self) -> &'a str {
        self.tag().get(..self.entry().name_length).and_then(|name| name.rsplit(':').next()).unwrap_or_default()
    }

    pub fn parent(self) -> Self {
        self.document.node(self.entry().parent)
    }

    /// Everything inside it, at any depth.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.entry().end).map(move |index| self.document.node(index))
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let within = move |index: usize| (index < self.entry().end).then(|| self.document.node(index));
        std::iter::successors(within(self.index + 1), move |child| within(child.entry().end))
    }

    pub fn all(self, name: &'a str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &'a str) -> Option<Self> {
        self.all(name).next()
    }

    /// The elements of a name at any depth, whose parents are named `group`.
    pub fn members(self, group: &'a str, name: &'a str) -> impl Iterator<Item = Self> {
        self.descendants().filter(move |node| node.name() == name && node.parent().name() == group)
    }

    fn attributes(self) -> impl Iterator<Item = Attribute<'a>> {
        let mut attributes = Attributes::new(self.tag(), self.entry().name_length);
        attributes.with_checks(false);
        attributes.map_while(Result::ok).filter(|attribute| !attribute.key.0.starts_with("xmlns"))
    }

    /// Marks it, and the elements around it, as used.
    pub fn used(self) -> Self {
        let mut node = self;
        while !node.entry().used.replace(true) {
            node = node.parent();
        }
        self
    }

    /// An attribute's words, if it has any. Asking marks the element as used.
    pub fn get(self, key: &str) -> Option<String> {
        self.used().peek(key)
    }

    /// Like [`Node::get`], for a look that does not count as a use.
    pub fn peek(self, key: &str) -> Option<String> {
        let attribute = self.attributes().find(|attribute| attribute.key.0 == key)?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0).unwrap_or(attribute.value.clone());
        Some(tidy(&value)).filter(|value| !value.is_empty())
    }

    pub fn first_of(self, keys: &[&str]) -> Option<String> {
        keys.iter().find_map(|key| self.get(key))
    }

    pub fn is(self, key: &str, value: &str) -> bool {
        self.get(key).is_some_and(|found| found.eq_ignore_ascii_case(value))
    }

    /// An attribute that may be absent. `like` ends the sentence "… is not".
    pub fn value<T>(self, key: &str, like: &str, read: impl Fn(&str) -> Option<T>) -> Result<Option<T>, Problem> {
        let wrong = |text: &str| self.problem(key, format_args!("{key} `{text}` is not {like}"));
        self.get(key).map(|text| read(&text).ok_or_else(|| wrong(&text))).transpose()
    }

    /// The text that follows its start tag.
    pub fn words(self) -> Option<String> {
        let after = self.document.text.body().get(self.entry().tag.end..)?.strip_prefix('>')?.split('<').next()?;
        Some(tidy(&quick_xml::escape::unescape(after).unwrap_or(Cow::Borrowed(after)))).filter(|text| !text.is_empty())
    }

    /// Where its start tag stands.
    pub fn place(self) -> TextSpan {
        self.document.text.place(self.entry().tag.clone())
    }

    /// An error at an attribute, or at the element if it has none such.
    pub fn problem(self, key: &str, cause: impl Display) -> Problem {
        self.locate(key, Problem::error(cause.to_string()))
    }

    pub fn locate(self, key: &str, problem: Problem) -> Problem {
        let text = &self.document.text;
        let offset = |part: &str| part.as_ptr() as usize - text.body().as_ptr() as usize;
        let attribute = self.attributes().find(|attribute| attribute.key.0 == key);
        let span = attribute.map(|found| offset(found.key.0)..offset(found.key.0) + key.len() + found.value.len() + 3);
        problem.at(&text.place(span.unwrap_or(self.entry().tag.clone())))
    }
}
