//! One word or phrase for each simple state, shared by the log and by scripts.

use crate::control::Glow;
use crate::signalling::{Auxiliary, Gates, LockState, Plug, Refusal};
use crate::simulation::event::Seal;

pub(crate) trait Word: Copy {
    fn word(self) -> &'static str;
    fn named() -> Vec<(&'static str, Self)>;
}

macro_rules! words {
    ($kind:ident { $($variant:ident => $word:literal),* $(,)? }) => {
        impl Word for $kind {
            fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),* }
            }

            fn named() -> Vec<(&'static str, Self)> {
                vec![$(($word, Self::$variant)),*]
            }
        }
    };
}

words!(Glow { Dark => "dark", Lit => "lit", Flashing => "flashing" });
words!(Seal { Broken => "broken", Reported => "reported" });
words!(LockState { Locked => "locked", TimeRunning => "running time", Failed => "stuck", Released => "released" });
words!(Auxiliary { MaintainerCall => "maintainer's call", SnowMelter => "snow melter" });
words!(Gates { Up => "up", Waiting => "waiting", Lowering => "lowering", Down => "down", Raising => "raising" });
words!(Plug { Normal => "normal", Running => "time running", GatesUp => "gates up" });
words!(Refusal {
    DetectorLocking => "detector locking",
    RouteLocking => "route locking",
    ApproachLocking => "approach locking",
    TrafficLocking => "traffic locking",
    PointsNotSet => "points not set",
    OnHand => "hand operation",
    OnPower => "power operation",
    Overload => "overload",
    LockOpen => "an open lock",
    LockNotReleased => "no release",
    NoTrainAtPoints => "no train at the points",
    LeverControlled => "lever control",
    NotRestored => "switch or derail not restored",
    NoPermission => "no permission",
    NoExitLight => "no exit light",
    DerailOn => "the derail on",
    OffDuty => "off duty",
    LeverNotUp => "lever not up",
    PlugIn => "the plug in",
    NoAir => "no air",
    NotStanding => "not standing on the line",
});
