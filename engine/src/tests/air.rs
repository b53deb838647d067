//! The air supply of pneumatic switches.

use trainsheet_engine::*;

use super::bench::*;

fn pneumatic() -> Plan {
    let mut plan = plan();
    plan.practice.air =
        Some(Air { cut_in: [70, 60], cut_out: [85, 75], per_throw: 10, least: 45, pump_time: Time::seconds(20) });
    plan
}

#[test]
fn the_first_compressor_runs_from_its_cut_in_to_its_cut_out() {
    let script = "air at A w leaks to 71 lb
        expect the first compressor at A w is stopped
        air at A w leaks to 70 lb
        expect the first compressor at A w is running for 4 min 59 s
        after 1 s: expect air at A w is 85 lb
        expect the first compressor at A w is stopped
        expect the second compressor at A w is stopped";
    bench(&pneumatic(), script);
}

#[test]
fn the_second_compressor_starts_with_the_low_air_lamp_and_both_pump() {
    let script = "air at A w leaks to 60 lb
        expect the low air lamp at A w is lit within 5 s
        expect air at A w is 62 lb within 20 s
        the first compressor at A w fails
        expect air at A w is 63 lb within 20 s
        expect the low air lamp at A w is dark within 5 min";
    bench(&pneumatic(), script);
}

#[test]
fn with_no_power_the_reservoir_gives_its_throws_and_no_more() {
    let script = "power fails
        air at A w leaks to 65 lb
        a control throws A w to reverse
        a control throws A w to normal
        expect air at A w is 45 lb
        a control throws A w to reverse
        expect switch A w is refused for no air
        power is restored
        expect the first compressor at A w is running";
    bench(&pneumatic(), script);
}
