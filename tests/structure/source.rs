//! Just enough of a reader of Rust to tell what each file imports and defines.

use std::collections::BTreeMap;

/// A module or an item, from the crate root down.
pub type ItemPath = Vec<String>;

/// What one file says.
#[derive(Default)]
pub struct Module {
    /// Each name that a `use` brings in, with its path as written. A glob is named `*`.
    imports: Vec<(String, ItemPath)>,
    /// Every path in it, in a `use` or in the code, as written.
    paths: Vec<ItemPath>,
    pub types: Vec<String>,
}

/// The modules of a crate, by their paths.
pub struct Crate(pub BTreeMap<ItemPath, Module>);

impl Crate {
    /// From each file's name under `src/`, and its text.
    pub fn new<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let module = |(name, text): (&str, &str)| {
            let parts = name.trim_end_matches(".rs").split('/').filter(|part| !["lib", "main", "mod"].contains(part));
            // A file's own tests come last, and may use anything.
            let code = text.split("\nmod tests {").next().unwrap_or_default();
            (parts.map(String::from).collect(), Module::read(&tokens(code)))
        };
        Self(files.into_iter().map(module).collect())
    }

    /// The modules that define what a module uses, however many re-exports lie between.
    pub fn used_by(&self, user: &ItemPath) -> Vec<ItemPath> {
        let own = &self.0[user];
        let mut found: Vec<_> = own.paths.iter().filter_map(|path| self.home(user, path)).collect();
        found.sort();
        found.dedup();
        found
    }

    /// The module that defines what a path names; none if that is not in this crate.
    fn home(&self, from: &[String], path: &[String]) -> Option<ItemPath> {
        let (first, rest) = path.split_first()?;
        let child = [from, std::slice::from_ref(first)].concat();
        let next = match first.as_str() {
            "crate" => Vec::new(),
            "super" => from.split_last()?.1.to_vec(),
            "self" => from.to_vec(),
            _ if self.0.contains_key(&child) => child,
            _ => return self.imported(from, path),
        };
        self.home(&next, rest).or(Some(next))
    }

    /// The same for a path that begins with a name which `from` has imported.
    fn imported(&self, from: &[String], path: &[String]) -> Option<ItemPath> {
        let module = self.0.get(from)?;
        let own = module.types.contains(&path[0]);
        if let Some((_, written)) =
            module.imports.iter().find(|(name, written)| *name == path[0] && written[0] != *name)
        {
            return self.home(from, &[written, &path[1..]].concat());
        }
        let is_in_crate = |first: &String| {
            ["crate", "super", "self"].contains(&first.as_str())
                || self.0.contains_key(&[from, std::slice::from_ref(first)].concat())
        };
        let globs = module.imports.iter().filter(|(name, written)| name == "*" && !own && is_in_crate(&written[0]));
        let mut sources = globs.filter_map(|(_, written)| self.home(from, written)).filter(|source| source != from);
        sources.find_map(|source| self.imported(&source, path)).or(own.then(|| from.to_vec()))
    }
}

impl Module {
    fn read(tokens: &[&str]) -> Self {
        let (mut module, mut at, mut depth) = (Self::default(), 0, 0);
        while at < tokens.len() {
            match tokens[at..] {
                ["use", ..] => at = module.read_use(tokens, at + 1, Vec::new()),
                ["struct" | "enum" | "trait" | "union", name, ..] if is_type_name(name) => {
                    module.types.push(name.into())
                }
                // Further in, it is an associated type.
                ["type", name, ..] if depth == 0 => module.types.push(name.into()),
                ["ids" | "quantity", "!", _, ..] => {
                    let names = tokens[at..].iter().take_while(|token| ![")", "}"].contains(token));
                    module.types.extend(names.filter(|name| is_type_name(name)).map(|name| name.to_string()));
                }
                // The path in `pub(in crate::track)` or `pub(super)` is not a use of anything.
                ["pub", "(", ..] => at += tokens[at..].iter().take_while(|&&token| token != ")").count(),
                ["{", ..] => depth += 1,
                ["}", ..] => depth -= 1,
                [first, ..] if is_type_name(first) || is_word(first) && tokens.get(at + 1) == Some(&"::") => {
                    let mut path = vec![first.to_owned()];
                    while let [_, "::", next, ..] = tokens[at..]
                        && is_word(next)
                    {
                        path.push(next.into());
                        at += 2;
                    }
                    module.paths.push(path);
                }
                _ => {}
            }
            at += 1;
        }
        module
    }

    /// Reads one branch of a `use` tree, and returns the place of the token after it.
    fn read_use(&mut self, tokens: &[&str], mut at: usize, mut path: ItemPath) -> usize {
        let mut name = None;
        loop {
            match tokens[at] {
                "{" => {
                    while tokens[at] != "}" {
                        at = self.read_use(tokens, at + 1, path.clone());
                    }
                    return at + 1;
                }
                "," | "}" | ";" => break,
                "::" => {}
                "*" => name = Some("*"),
                "self" if !path.is_empty() => name = Some("self"),
                "as" => (name, at) = (Some(tokens[at + 1]), at + 1),
                word => {
                    path.push(word.into());
                    name = Some(word);
                }
            }
            at += 1;
        }
        if let Some(name) = name {
            let name = if name == "self" { path[path.len() - 1].clone() } else { name.into() };
            self.imports.push((name, path.clone()));
            self.paths.push(path);
        }
        at
    }
}

fn is_word(token: &str) -> bool {
    token.starts_with(|letter: char| letter.is_alphanumeric() || letter == '_')
}

fn is_type_name(token: &str) -> bool {
    token.starts_with(char::is_uppercase)
}

/// Words, `::` and single marks, without comments, strings or characters.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let (length, kept) = match text.as_bytes() {
            [b'/', b'/', ..] => (text.find('\n').unwrap_or(text.len()), false),
            [b'r', b'#', b'"', ..] => (text[3..].find("\"#").map_or(text.len(), |end| end + 5), false),
            [b'r', b'"', ..] => (text[2..].find('"').map_or(text.len(), |end| end + 3), false),
            [b'"', ..] => (string_length(text), false),
            [b'\'', b'\\', _, b'\'', ..] => (4, false),
            [b'\'', _, b'\'', ..] => (3, false),
            [b':', b':', ..] => (2, true),
            _ if is_word(text) => {
                (text.find(|each: char| !each.is_alphanumeric() && each != '_').unwrap_or(text.len()), true)
            }
            _ => (first.len_utf8(), !first.is_whitespace()),
        };
        tokens.extend(kept.then_some(&text[..length]));
        text = &text[length..];
    }
    tokens
}

fn string_length(text: &str) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while bytes[at] != b'"' {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}
