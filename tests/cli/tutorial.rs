//! The tutorial, followed as a reader follows it.

use crate::support::Desk;

/// The words of a command line. Either kind of quotation mark holds words together.
fn words(line: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for letter in line.chars() {
        match (letter, quote) {
            ('"' | '\'', None) => quote = Some(letter),
            _ if quote == Some(letter) => quote = None,
            (' ', None) => words.push(String::new()),
            _ => words.last_mut().unwrap().push(letter),
        }
    }
    words
}

/// A `console` block has commands after `$`, each with lines that it must print. Any
/// other block is a file, whose name ends the paragraph before it.
#[test]
fn every_command_of_the_tutorial_prints_what_it_shows() {
    let desk = Desk::new();
    let parts: Vec<_> = include_str!("../../docs/tutorial.md").split("```").collect();
    let mut commands = 0;
    for pair in parts.chunks_exact(2) {
        let (language, block) = pair[1].split_once('\n').unwrap();
        if language != "console" {
            desk.write(pair[0].rsplit('`').nth(1).unwrap(), block);
            continue;
        }
        for session in block.split("$ trainsheet ").skip(1) {
            let (command, shown) = session.split_once('\n').unwrap();
            let ran = desk.run(&words(command).iter().map(String::as_str).collect::<Vec<_>>());
            ran.exits(i32::from(shown.contains("result: failed")));
            shown.lines().filter(|line| line.trim() != "…").for_each(|line| _ = ran.says(line));
            commands += 1;
        }
    }
    assert!(commands >= 8);
}
