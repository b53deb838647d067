//! The field on the test bench: no trains, but shunts and controls put in by hand.

use trainsheet_engine::*;

use super::support::*;

/// Twenty miles with a siding, A, from milepost 8.
pub fn plan() -> Plan {
    let mut plan = line(20.0);
    plan.loops.push(siding("A", 8.0, 9000.0));
    plan
}

/// The same with other machines at the siding's west and east ends.
pub fn with_machines(machines: [Machine; 2]) -> Plan {
    let mut plan = plan();
    for (end, machine) in plan.loops[2].ends.iter_mut().flatten().zip(machines) {
        end.machine = machine;
    }
    plan
}

/// A spur whose lock runs five minutes.
pub fn spur(name: &str, at: f64, release: Release, derail: Derail) -> Connection {
    Connection {
        name: name.into(),
        on: On::Main,
        at: Distance::miles(at),
        faces: Direction::Up,
        leads: Leads::Spur { length: Distance::feet(900.0), derail },
        speed: mph(10.0),
        release_time: Time::minutes(5),
        release,
    }
}

/// A script with no trains, which must pass, and give the same log when every signal is evaluated every second.
#[track_caller]
pub fn bench(plan: &Plan, script: &str) -> Story {
    let layout = build(plan);
    let story = scene(&layout, Vec::new(), script);
    assert!(story.run == stage(&layout, Vec::new(), Director::Scripted, script).run(Stepping::EveryCycle));
    story
}

/// What is said against a plan; nothing if it makes a layout.
pub fn refusals(plan: &Plan, rulebook: &Rulebook) -> Vec<String> {
    Layout::new(plan, rulebook).err().into_iter().flatten().map(|error| error.message).collect()
}

impl Story {
    /// Each value that an object has had in events of one kind.
    pub fn values(&self, kind: &str, object: &str) -> Vec<&str> {
        let own = self.events.iter().filter(|(_, words)| words.kind == kind && words.object == object);
        own.map(|(_, words)| words.value.as_str()).collect()
    }

    /// Why a signal shows what it does at the end, and the thing responsible.
    pub fn reason(&self, signal: &str) -> String {
        let (_, last) =
            self.events.iter().rfind(|(_, words)| words.kind == "reason" && words.object == signal).unwrap();
        format!("{} {}", last.value, last.cause.as_deref().unwrap_or_default()).trim().into()
    }
}
