//! Manners in a shell: help, completions, colour and pipes.

use std::process::Stdio;

use crate::support::Desk;

#[test]
fn every_command_has_an_example_in_its_help() {
    let desk = Desk::new();
    let help = desk.run(&["--help"]).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<_> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"export"), "{help}");
    for command in commands.into_iter().filter(|&command| command != "help") {
        desk.run(&[command, "--help"]).exits(0).says(&format!("Example: trainsheet {command}"));
    }
}

#[test]
fn completions_know_the_options() {
    Desk::new().run(&["completions", "bash"]).exits(0).says("--scenario").says("parquet csv xlsx");
}

#[test]
fn no_color_turns_colour_off() {
    let is_coloured = |no_color| {
        let output = Desk::new().command(&["--help"]).env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color).output();
        output.unwrap().stdout.contains(&0x1b)
    };
    assert_eq!((is_coloured(""), is_coloured("1")), (true, false));
}

#[test]
fn a_closed_pipe_is_no_fault() {
    for arguments in [&["list"][..], &["completions", "zsh"], &["--help"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Desk::new().command(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{arguments:?}");
    }
}
