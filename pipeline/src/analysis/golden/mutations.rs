//! A damaged plan, scene or claim file gives a result or a located error, never a panic.

use std::fs;
use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::Datasets;

/// A dataset, one of its layouts, a scene on that layout, and a claim file.
const SAMPLES: [[&str; 4]; 6] = [
    ["bm-nashua-concord", "as-built", "tie-plant-switcher", "schedules"],
    ["bm-nashua-concord", "proposed", "dual-control", "printed-meets"],
    ["bm-ipswich", "as-built", "watchman-raises-the-gates", "roads"],
    ["ble-main-line", "as-built", "running-round", "mileage"],
    ["milw-automatic", "crossing", "crossing-options", "plants"],
    ["milw-automatic", "junction", "junction-options", "glencoe-milbank"],
];
const SHARED: [&str; 4] = ["line.xml", "rulebook.xml", "equipment.xml", "mileage.xml"];
const WORDS: [&str; 16] =
    ["", "0", "-1", "1", "0.001", "9999", "1e308", "NaN", "é", "\"", "<", "&", ":", "stop", "when", "24:00"];

#[derive(Clone, Debug)]
enum ClaimMutation {
    Replace(Vec<u8>),
    Byte(Index, u8),
    Cut(Index),
    DropLine(Index),
    RepeatLine(Index),
    /// A word or number becomes an awkward one.
    Word(Index, &'static str),
    /// A word or number becomes another from the same file.
    Borrow(Index, Index),
}

impl ClaimMutation {
    fn any() -> impl Strategy<Value = Self> {
        prop_oneof![
            1 => any::<Vec<u8>>().prop_map(Self::Replace),
            1 => any::<(Index, u8)>().prop_map(|(at, byte)| Self::Byte(at, byte)),
            1 => any::<Index>().prop_map(Self::Cut),
            2 => any::<Index>().prop_map(Self::DropLine),
            2 => any::<Index>().prop_map(Self::RepeatLine),
            4 => (any::<Index>(), select(&WORDS[..])).prop_map(|(at, word)| Self::Word(at, word)),
            4 => any::<(Index, Index)>().prop_map(|(at, from)| Self::Borrow(at, from)),
        ]
    }

    fn done_to(&self, text: &str) -> Vec<u8> {
        let lines: Vec<_> = text.split_inclusive('\n').collect();
        // The prose of a basis is most of a plan, so values are preferred where there are any.
        let mut words: Vec<_> = text.split('"').skip(1).step_by(2).filter(|value| value.len() < 24).collect();
        if words.is_empty() {
            words.extend(text.split_whitespace());
        }
        let swap = |part: &str, new: &[u8]| {
            let start = part.as_ptr().addr() - text.as_ptr().addr();
            [&text.as_bytes()[..start], new, &text.as_bytes()[start + part.len()..]].concat()
        };
        match self {
            Self::Replace(bytes) => bytes.clone(),
            Self::Byte(at, byte) => {
                let mut bytes = text.as_bytes().to_vec();
                *at.get_mut(&mut bytes) = *byte;
                bytes
            }
            Self::Cut(at) => text.as_bytes()[..at.index(text.len())].to_vec(),
            Self::DropLine(at) => swap(lines[at.index(lines.len())], b""),
            Self::RepeatLine(at) => {
                swap(lines[at.index(lines.len())], lines[at.index(lines.len())].repeat(2).as_bytes())
            }
            Self::Word(at, word) => swap(words[at.index(words.len())], word.as_bytes()),
            Self::Borrow(at, from) => swap(words[at.index(words.len())], words[from.index(words.len())].as_bytes()),
        }
    }
}

/// Copies as much of a dataset as one scene needs, and returns the file to damage.
fn lay_out([dataset, layout, scene, claims]: [&str; 4], which: usize, home: &Path) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let from = root.join("datasets").join(dataset);
    let copy = |source: PathBuf, file: &str| {
        fs::create_dir_all(home.join(file).parent().unwrap()).unwrap();
        fs::copy(source, home.join(file)).unwrap();
        home.join(file)
    };
    let manifest = fs::read_to_string(copy(from.join("dataset.toml"), "dataset.toml")).unwrap();
    for file in manifest.lines().filter_map(|line| line.strip_prefix("file = \"")?.strip_suffix('"')) {
        copy(from.join(file), file);
    }
    let own = [format!("layouts/{layout}.xml"), format!("scenarios/{scene}.scene")];
    let files = own.iter().chain(&own).map(String::as_str).chain(SHARED).filter(|file| from.join(file).exists());
    let mut files: Vec<_> = files.map(|file| copy(from.join(file), file)).collect();
    match which % (files.len() + 1) {
        index if index < files.len() => files.swap_remove(index),
        _ => copy(root.join(format!("golden/claims/{dataset}/{claims}.toml")), "claims/claims.toml"),
    }
}

#[test]
fn the_samples_are_sound_before_they_are_damaged() {
    for sample in SAMPLES {
        let home = tempfile::tempdir().unwrap();
        lay_out(sample, 0, home.path());
        assert!(!Datasets::read(&[home.path().into()]).unwrap().replay(None).unwrap().outcome().failed());
    }
}

proptest! {
    // PROPTEST_CASES asks for a longer run.
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(1949),
        failure_persistence: None,
        max_shrink_iters: 16,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_file_gives_a_result_or_a_located_error(sample in select(&SAMPLES[..]), which in 0..1000_usize, damage in ClaimMutation::any()) {
        let home = tempfile::tempdir().unwrap();
        let file = lay_out(sample, which, home.path());
        let sound = fs::read_to_string(&file).unwrap();
        let damaged = damage.done_to(&sound);
        let lines = String::from_utf8_lossy(&damaged).into_owned();
        let changed = lines.lines().find(|line| !sound.contains(line));
        fs::write(&file, damaged).unwrap();
        println!("{}: {changed:?}", file.display());
        if let Err(problems) = Datasets::read(&[home.path().into()]).and_then(|datasets| datasets.replay(None)) {
            let names_the_file = |cause: &str| cause.contains(&file.display().to_string());
            let located = problems.sorted().iter().all(|each| each.location.is_some() || names_the_file(&each.cause));
            prop_assert!(located && problems.errors() > 0, "{problems}");
            prop_assert!(problems.to_string().contains("error"));
        }
    }
}
