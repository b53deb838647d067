//! Tables of what can be replayed.

use super::table;

table! {
    /// What can be replayed: a layout, trains, a day and perhaps a script.
    Scenario in "scenarios" {
        /// The dataset's name.
        dataset: String,
        /// The scenario's name.
        scenario: String,
        /// Its title.
        title: String,
        /// The layout's name.
        layout: String,
        /// The day of the week, `mon` to `sun`.
        day: String,
        /// Whether it is a scripted scene rather than a whole day.
        scripted: bool,
        /// The scenario with which its arrivals are compared.
        baseline: Option<String>,
        /// What a reader should know about it.
        note: String,
        /// `automatic` or `script`.
        director: String,
        /// When its clock starts, in seconds after midnight, if the file says.
        starts_s: Option<i64> => starts,
        /// Whether the trains run as fast as they may, and not to their schedules.
        best_speed: bool,
    }

    /// The trains that a scenario adds to the timetable, or takes from it with a change.
    ScenarioTrain in "scenario_trains" {
        /// The dataset's name.
        dataset: String,
        /// The scenario's name.
        scenario: String,
        /// The line of the file.
        line: i64,
        /// The train's number or symbol.
        train: String,
        /// Its consist; empty for a train of the timetable.
        consist: Option<String>,
        /// The station or milepost at which it starts.
        origin: Option<String>,
        /// The one at which it ends.
        destination: Option<String>,
        /// When it leaves, in seconds after midnight.
        leaves_s: Option<i64> => leaves,
        /// How many seconds late it is handed over.
        late_s: Option<i64>,
        /// The track on which it starts.
        track: Option<String>,
        /// The direction in which it sets out.
        heading: Option<String>,
        /// A track that it must run by.
        via: Option<String>,
    }

    /// The scripts.
    ScriptLine in "script_lines" {
        /// The dataset's name.
        dataset: String,
        /// The scenario's name.
        scenario: String,
        /// The line of the file.
        line: i64,
        /// The heading under which it stands.
        label: Option<String>,
        /// The line as written.
        text: String,
    }
}
