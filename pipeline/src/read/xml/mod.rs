//! An XML file as a tree that knows where each element stands, and remembers which were used.
//! Namespaces are not looked at, since real files often have the wrong one.

mod parse;

use std::borrow::Cow;
use std::fmt::Display;

use encoding_rs::{Encoding, UTF_8};
use quick_xml::XmlVersion;
use quick_xml::events::attributes::{Attribute, Attributes};

use crate::common::problem::{Problem, Problems};
use crate::common::text::{Text, TextSpan, tidy};
use crate::read::input::decode;
pub(crate) use parse::XmlRules;
use parse::{ElementEntry, entries};

pub(crate) struct Document {
    text: Text,
    entries: Vec<ElementEntry>,
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    document: &'a Document,
    pub index: usize,
}

impl Document {
    /// Another program's file.
    pub fn read(file: &str, bytes: Vec<u8>, problems: &mut Problems) -> Result<Self, Problem> {
        Self::parse(decode_xml(file, bytes, problems)?, XmlRules::Lenient)
    }

    pub fn parse(text: Text, rules: XmlRules) -> Result<Self, Problem> {
        Ok(Self { entries: entries(&text, rules)?, text })
    }

    /// Every element, each before those inside it.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.entries.len()).map(|index| self.node(index))
    }

    pub fn node(&self, index: usize) -> Node<'_> {
        Node { document: self, index }
    }

    /// The outermost elements that say something and were not used.
    pub fn unused(&self) -> Vec<Node<'_>> {
        let (mut unused, mut index) = (Vec::new(), 0);
        while let Some(entry) = self.entries.get(index) {
            let node = self.node(index);
            let speaks = || node.attributes().next().is_some() || node.words().is_some();
            if !entry.used.get() && speaks() {
                unused.push(node);
                index = entry.end;
            } else {
                index += 1;
            }
        }
        unused
    }
}

/// The text of an XML file, in the encoding that it declares.
pub(crate) fn decode_xml(file: &str, bytes: Vec<u8>, problems: &mut Problems) -> Result<Text, Problem> {
    // A file that is sound UTF-8 is so, whatever it declares: converters leave the old label.
    match declared_encoding(&bytes).filter(|_| str::from_utf8(&bytes).is_err()) {
        Some(encoding) => decode(file, encoding.decode(&bytes).0.as_bytes(), problems),
        None => decode(file, &bytes, problems),
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let declaration = start.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|found| found.output_encoding() != UTF_8)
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
        self.written_name().rsplit(':').next().unwrap_or_default()
    }

    pub fn written_name(self) -> &'a str {
        self.entry().name(&self.document.text)
    }

    pub fn is_root(self) -> bool {
        self.index == 0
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

    fn raw_attributes(self) -> impl Iterator<Item = Attribute<'a>> {
        let mut attributes = Attributes::new(self.tag(), self.entry().name_length);
        attributes.with_checks(false);
        attributes.map_while(Result::ok)
    }

    fn attributes(self) -> impl Iterator<Item = Attribute<'a>> {
        self.raw_attributes().filter(|attribute| !attribute.key.0.starts_with("xmlns"))
    }

    /// The name, value and place of every attribute, even one that is empty or declares a namespace.
    pub fn written_attributes(self) -> impl Iterator<Item = (&'a str, String, TextSpan)> {
        self.raw_attributes().map(move |attribute| {
            let words = value_of(&attribute).split_whitespace().collect::<Vec<_>>().join(" ");
            (attribute.key.0, words, self.place_of(&attribute))
        })
    }

    /// From its name to its closing quote. Both name and value are slices of the text.
    fn place_of(self, attribute: &Attribute) -> TextSpan {
        let text = &self.document.text;
        let offset = |part: &str| part.as_ptr() as usize - text.body().as_ptr() as usize;
        text.place(offset(attribute.key.0)..offset(&attribute.value) + attribute.value.len() + 1)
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
        Some(tidy(&value_of(&attribute))).filter(|value| !value.is_empty())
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

    pub fn place_with_brackets(self) -> TextSpan {
        self.entry().place_with_brackets(&self.document.text)
    }

    /// An error at an attribute, or at the element if it has none such.
    pub fn problem(self, key: &str, cause: impl Display) -> Problem {
        self.locate(key, Problem::error(cause.to_string()))
    }

    pub fn locate(self, key: &str, problem: Problem) -> Problem {
        let attribute = self.attributes().find(|attribute| attribute.key.0 == key);
        problem.at(&attribute.map_or_else(|| self.place(), |found| self.place_of(&found)))
    }
}

fn value_of<'a>(attribute: &Attribute<'a>) -> Cow<'a, str> {
    attribute.normalized_value(XmlVersion::Implicit1_0).unwrap_or(attribute.value.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(xml: &str, rules: XmlRules) -> Option<String> {
        Document::parse(Text::new("f.xml", xml), rules).err().map(|problem| problem.cause)
    }

    #[test]
    fn the_limits_hold_whoever_wrote_the_file() {
        let nested = |depth| "<a>".repeat(depth) + &"</a>".repeat(depth);
        for rules in [XmlRules::Lenient, XmlRules::AttributesOnly] {
            assert_eq!(refusal(&nested(256), rules), None);
            assert!(refusal(&nested(257), rules).unwrap().contains("limit of 256"));
            assert!(refusal("<!DOCTYPE a [<!ENTITY b 'c'>]><a/>", rules).unwrap().contains("entity definitions"));
        }
    }

    #[test]
    fn what_another_program_may_write_is_a_slip_in_a_datasets_own_file() {
        for xml in ["<a>words</a>", "<!DOCTYPE a><a/>", "<a b='1' b='2'/>", "<a b='B&M'/>"] {
            assert_eq!(refusal(xml, XmlRules::Lenient), None, "{xml}");
            assert!(refusal(xml, XmlRules::AttributesOnly).is_some(), "{xml}");
        }
    }

    #[test]
    fn a_declared_encoding_is_followed() {
        let (bytes, mut problems) =
            (b"<?xml version='1.0' encoding='ISO-8859-2'?><a b='\xa3\xf3d\xbc'/>", Problems::default());
        assert!(decode_xml("f.xml", bytes.to_vec(), &mut problems).unwrap().body().contains("Łódź"));
        assert_eq!(problems.warnings(), 0);
    }
}
