use trainsheet_engine::*;

use super::support::*;

fn error(director: Director, line: &str) -> ScriptError {
    let layout = railway([]);
    stage(&layout, vec![train("1", railcar(), 1.0, 19.0, 0)], director, "").script(1, line, &clock).unwrap_err()
}

#[test]
fn an_unknown_name_comes_back_with_the_names_that_there_are() {
    let error = error(Director::Scripted, "when 1 passes RD7: expect RD1 shows Stop");
    assert_eq!(error.words, "RD7");
    assert!(error.choices.contains(&"RD1".to_owned()));
}

#[test]
fn an_unknown_sentence_comes_back_with_the_nearest_pattern() {
    assert_eq!(error(Director::Scripted, "director takes RD1 away").like, Some("director takes away {signal}"));
}

#[test]
fn a_script_may_not_work_the_levers_behind_the_dispatchers_back() {
    assert!(error(AUTOMATIC, "director clears RD1").message.contains("needs a scripted director"));
}

#[test]
fn an_unmet_expectation_fails_the_run_and_says_what_was_found() {
    let story = play(&railway([]), Vec::new(), Director::Scripted, "expect RD1 shows Clear within 1 min");
    assert_eq!(story.run.failures[0].kind, FailureKind::Expectation);
    assert!(story.run.failures[0].message.ends_with("RD1 shows Stop"));
}

#[test]
fn what_must_hold_for_a_time_fails_when_it_lapses() {
    let story =
        play(&railway([]), Vec::new(), Director::Scripted, "director clears LA9\nexpect LA9 shows Stop for 1 min");
    assert!(!story.run.expectations[0].met);
}

#[test]
fn expectations_behind_a_wait_that_never_ends_are_unmet() {
    let story = play(&railway([]), Vec::new(), Director::Scripted, "when RD1 shows Clear\nexpect RD1 shows Stop");
    assert!(story.run.failures[0].message.contains("it never happened"));
    assert!(!story.run.expectations[0].met);
}
