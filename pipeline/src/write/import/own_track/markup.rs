//! A layout file that remembers which element of the imported file each of its lines stands for.

use quick_xml::escape::escape;

use crate::read::formats::track_graph::FileElement;
use crate::write::import::ORIGINAL;

/// An element of the layout.
pub(super) struct Markup<'a> {
    tag: &'static str,
    attributes: String,
    origin: &'a FileElement,
    children: Vec<Markup<'a>>,
}

/// The basis of some values.
#[derive(Clone, Copy)]
pub(super) enum Provenance {
    Printed,
    Derived(&'static str),
    Assumed(&'static str),
}

/// What a layout can do without, if it is refused.
const DISPENSABLE: [&str; 4] = ["home", "intermediate", "grade", "station"];

impl<'a> Markup<'a> {
    pub fn new(tag: &'static str, origin: &'a FileElement) -> Self {
        Self { tag, attributes: String::new(), origin, children: Vec::new() }
    }

    pub fn with(mut self, key: &str, value: impl ToString) -> Self {
        self.attributes += &format!(" {key}=\"{}\"", escape(value.to_string()));
        self
    }

    pub fn with_any(self, key: &str, value: Option<impl ToString>) -> Self {
        value.into_iter().fold(self, |this, value| this.with(key, value))
    }

    pub fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// The basis of all its values that have none of their own.
    pub fn based(self, basis: Provenance) -> Self {
        let locator = self.origin.locator();
        match basis {
            Provenance::Printed => self.with("printed", ORIGINAL).with("locator", locator),
            Provenance::Derived(working) => {
                self.with("derived", working).with("source", ORIGINAL).with("locator", locator)
            }
            Provenance::Assumed(reason) => self.with("assumed", reason),
        }
    }

    /// Gives some attributes a basis of their own.
    pub fn except(self, keys: &str, basis: Option<Provenance>) -> Self {
        let own = basis.map(|basis| Self::new("basis", self.origin).with("of", keys).based(basis));
        self.holding(own)
    }

    /// Each line of the file, with the tag and the origin of its element.
    pub fn lines(&self) -> Vec<(String, &'static str, &'a FileElement)> {
        let Self { tag, attributes, origin, children } = self;
        if children.is_empty() {
            return vec![(format!("<{tag}{attributes}/>"), tag, origin)];
        }
        let mut lines = vec![(format!("<{tag}{attributes}>"), *tag, *origin)];
        lines.extend(
            children.iter().flat_map(Self::lines).map(|(text, tag, origin)| (format!("  {text}"), tag, origin)),
        );
        lines.push((format!("</{tag}>"), tag, origin));
        lines
    }

    pub fn is_dispensable(tag: &str) -> bool {
        DISPENSABLE.contains(&tag)
    }

    /// Takes out the elements of a tag that come from one origin, at any depth.
    pub fn remove(&mut self, tag: &str, origin: &FileElement) {
        self.children.retain(|child| child.tag != tag || !std::ptr::eq(child.origin, origin));
        self.children.iter_mut().for_each(|child| child.remove(tag, origin));
    }
}
