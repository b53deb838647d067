//! A scratch folder to run the command in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const NASHUA: &str = "bm-nashua-concord";
/// The argument that names the copy made by [`Desk::with_copy`].
pub const COPY: &str = "./bm-nashua-concord";

/// Two trains that meet at Bay, mile 14, at 7:10 AM.
pub const BRANCH: &str = "Station,Miles,1\nAsh,10,7:00 AM\nBay,14,7:10\nCove,20,7:20\n\n\
    Station,Miles,2\nCove,0,7:00 AM\nBay,6,7:10\nAsh,10,7:20\n";

pub struct Desk(TempDir);

pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Desk {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A desk with a copy of the built-in dataset's folder on it.
    pub fn with_copy() -> Self {
        Self::with_copy_of(NASHUA)
    }

    pub fn with_copy_of(dataset: &str) -> Self {
        let desk = Self::new();
        copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("datasets").join(dataset), &desk.path(dataset));
        desk
    }

    /// A desk with what is in a folder of tests/files.
    pub fn with_samples(folder: &str) -> Self {
        let desk = Self::new();
        copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files").join(folder), &desk.path(""));
        desk
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), contents).unwrap();
        self
    }

    /// Changes the first `old` in a file of the copied dataset.
    pub fn edit(&self, file: &str, old: &str, new: &str) -> &Self {
        let file = format!("{NASHUA}/{file}");
        let text = self.read(&file);
        assert!(text.contains(old), "{file} does not hold {old}");
        self.write(&file, text.replacen(old, new, 1))
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_trainsheet"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { code: output.status.code().unwrap(), stdout, stderr }
    }

    /// The rows of a query, given any further arguments.
    pub fn query(&self, sql: &str, more: &[&str]) -> Value {
        let ran = self.run(&[&["query", sql, "--format", "json"], more].concat());
        serde_json::from_str(&ran.exits(0).stdout).unwrap()
    }
}

impl Ran {
    /// The rows of the trains that `check` shows, with single spaces.
    #[track_caller]
    pub fn trains(&self) -> Vec<String> {
        let rows = self.exits(0).stdout.lines().skip_while(|line| !line.starts_with("train ")).skip(1);
        rows.map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
    }

    #[track_caller]
    pub fn exits(&self, code: i32) -> &Self {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that either stream holds `text`.
    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        let said = format!("{}{}", self.stdout, self.stderr);
        assert!(said.contains(text), "`{text}` is not in:\n{said}");
        self
    }
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}
