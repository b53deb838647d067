//! Why a train waited, and why a signal showed its aspect.

use serde_json::Value;

use crate::support::{Desk, NASHUA, Ran};

fn explain(question: &str) -> Ran {
    Desk::new().run(&["explain"].into_iter().chain(question.split(' ')).collect::<Vec<_>>())
}

fn at_nashua(question: &str) -> Ran {
    explain(&format!("{NASHUA} --scenario {question}"))
}

#[test]
fn a_wait_is_traced_to_the_signal_the_circuit_and_the_train_on_it() {
    let ran = at_nashua("two-trains-in-the-siding --train B");
    ran.exits(0).says("Train B stood at milepost 46.77").says("held by signal S467, waiting for train A.");
    ran.says("S467 showed Stop and Proceed (red over red) because train A was on track circuit S467T.");
}

#[test]
fn a_wait_for_a_meet_names_the_train_that_the_dispatcher_let_go_first() {
    let ran = at_nashua("proposed-weekday --train 351-X");
    ran.exits(0).says("because the dispatcher had not cleared it: train 351-X was to wait there for train 352-X.");
}

#[test]
fn a_train_that_was_not_waiting_is_said_to_be_running() {
    let ran = at_nashua("merrimack-meet --train 313 --at 4:37pm");
    ran.exits(0).says("Nothing held train 313: it had passed R018 on Clear");
}

#[test]
fn an_aspect_is_traced_through_the_signals_ahead() {
    let ran = at_nashua("merrimack-meet --signal R018 --at 4:35 PM");
    ran.exits(0).says("R018 showed Approach (yellow over red over red) because its block was clear, and code 75");
    ran.says("RA026 showed Stop").says("for train 332");
}

#[test]
fn an_aspect_is_traced_to_a_lock_a_fault_a_road_or_a_relay() {
    for (question, cause) in [
        ("entering-the-main-after-time --signal RA026 --at 9:04", "lock at Goffs Falls spur was running time"),
        ("spring-switch --signal 440", "traffic on Tie Plant-Merrimack South was locked northward"),
        ("track-codes --signal R018", "track circuit S463T had failed"),
        ("emergency-plug --signal LAO6", "the emergency plug was in at Topsfield Road"),
        ("simultaneous-arrivals --signal 1 --train E", "relay 1 clears was down"),
    ] {
        explain(&format!("--scenario {question}")).exits(0).says(cause);
    }
}

#[test]
fn a_question_is_understood_however_it_is_typed() {
    let plain = at_nashua("merrimack-meet --signal R018 --at 16:35").exits(0).stdout.clone();
    for question in [
        "--scenario Merrimack_Meet.scene --signal ro18 --at 4:35",
        "--scenario merrimack-meet --signal R-018 --at 1635 bm-nashua-concord",
    ] {
        assert_eq!(explain(question).exits(0).stdout, plain);
    }
}

#[test]
fn a_scenario_that_two_datasets_have_is_told_apart_by_the_train() {
    explain("--scenario double-track-sunday --train 3006").exits(0).says("Train 3006");
    explain("--scenario double-track-sunday").exits(2).says("name one of: bm-ipswich, bm-nashua-concord");
}

#[test]
fn a_question_that_cannot_be_answered_is_bad_usage_and_says_why() {
    at_nashua("merrimack-meet --train 331").exits(2).says("there is no train `331`").says("did you mean");
    at_nashua("merrimack-meet --signal R018 --at 9am").exits(2).says("the scenario runs from 4:");
    explain(&format!("{NASHUA} --train 313")).exits(2).says("--scenario");
}

#[test]
fn the_answer_comes_as_json_or_csv() {
    let ran = at_nashua("merrimack-meet --signal R018 --at 16:35 --format json");
    let rows: Value = serde_json::from_str(&ran.exits(0).stdout).unwrap();
    assert_eq!((&rows[0]["time_s"], &rows[0]["time"]), (&59_700.into(), &"4:35 PM".into()));
    at_nashua("merrimack-meet --format csv").exits(0).says("time_s,time,explanation\n");
}
