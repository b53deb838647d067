//! Files that are too large, too deep or out of bounds, and imports that are cut short.

use std::fs::{self, File};
use std::io::{Cursor, Write};
use std::process::Command;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{desk, import};
use crate::support::{Desk, Ran};

/// The sample feed in a folder of an archive, with one more member at the end.
fn archive(desk: &Desk, name: &str, contents: &[u8]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let files = fs::read_dir(desk.path("feed")).unwrap().map(Result::unwrap);
    let files = files.map(|file| (format!("feed/{}", file.file_name().display()), fs::read(file.path()).unwrap()));
    for (name, bytes) in files.chain([(name.into(), contents.into())]) {
        zip.start_file(name, SimpleFileOptions::DEFAULT).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Rewrites the size that the archive's directory gives its last member.
fn declare(mut archive: Vec<u8>, size: u32) -> Vec<u8> {
    let entry = archive.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    archive[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
    archive
}

/// Imports under a shell's `ulimit`, where there is such a shell.
fn import_within(desk: &Desk, limit: &str, file: &str) -> Ran {
    if !cfg!(target_os = "linux") {
        return import(desk, file, &[]);
    }
    let script = format!("ulimit {limit}; exec \"$0\" import {file} --out out");
    let mut shell = Command::new("sh");
    let output =
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_trainsheet")]).current_dir(desk.path(".")).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { code: output.status.code().unwrap_or(-1), stdout, stderr }
}

#[test]
fn a_feed_is_found_in_a_folder_of_an_archive() {
    let desk = desk();
    import(desk.write("feed.zip", archive(&desk, "__MACOSX/feed/._stop_times.txt", b"\0")), "feed.zip", &[])
        .exits(0)
        .says("17  stop times");
}

#[test]
fn each_limit_is_refused_by_name_within_256_mb() {
    let desk = desk();
    let laughs = "<!DOCTYPE railml [<!ENTITY a 'ha'><!ENTITY b '&a;&a;&a;'>]><railml version='&b;'/>";
    let frequencies = format!("trip_id,start_time,end_time,headway_secs\n{}", "t1,0:00:00,999:00:00,1\n".repeat(9));
    desk.write("deep.xml", format!("<railml>{}", "<a>".repeat(1_000_000)))
        .write("laughs.xml", laughs)
        .write("outside.zip", archive(&desk, "../outside.txt", b"x"))
        .write("rooted.zip", archive(&desk, "/rooted.txt", b"x"))
        .write("bomb.zip", declare(archive(&desk, "shapes.txt", b"x"), u32::MAX - 1))
        .write("liar.zip", declare(archive(&desk, "feed/frequencies.txt", &[b'\n'; 100_000]), 10))
        .write("row.zip", archive(&desk, "feed/frequencies.txt", &[b'x'; 2 << 20]))
        .write("often.zip", archive(&desk, "feed/frequencies.txt", frequencies.as_bytes()))
        .write("huge.xml", "<railml>");
    for file in ["huge.xml", "feed/stop_times.txt"] {
        File::options().append(true).open(desk.path(file)).unwrap().set_len((1 << 30) + 1).unwrap();
    }
    for (file, limit) in [
        ("deep.xml", "limit of 256"),
        ("laughs.xml", "entity definitions"),
        ("outside.zip", "leaves the folder"),
        ("rooted.zip", "leaves the folder"),
        ("bomb.zip", "limit of 1 GiB"),
        ("liar.zip", "larger than its declared"),
        ("row.zip", "limit of 1 MiB"),
        ("often.zip", "limit of 2000000"),
        ("huge.xml", "limit of 1 GiB"),
        ("feed", "limit of 1 GiB"),
    ] {
        import_within(&desk, "-d 262144", file).exits(2).says(limit);
        assert!(!desk.path("out").exists(), "{file}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_import_that_is_killed_as_it_writes_leaves_no_dataset() {
    let desk = desk();
    desk.write("feed/frequencies.txt", "trip_id,start_time,end_time,headway_secs\nt1,0:00:00,23:00:00,60\n");
    // The system kills a process whose file passes this size, which only stop_times.csv does.
    assert_eq!(import_within(&desk, "-c 0; ulimit -f 300", "feed").code, -1);
    assert!(!desk.path("out").exists());
    import(&desk, "feed", &[]).exits(0);
}
