//! Tables of what follows from the documents, and of how the claims fare.

use super::table;

table! {
    /// Where opposing trains meet, on straight lines between timed stations.
    GraphMeet in "graph_meets" {
        /// The dataset's name.
        dataset: String,
        /// The calendar day, `mon` to `sun`.
        day: String,
        /// The train that runs toward lower mileposts.
        train_a: String,
        /// The train that runs toward higher mileposts.
        train_b: String,
        /// Where, in miles.
        milepost: f64,
        /// The first moment that both are at one place, in seconds after midnight.
        time_s: i64 => time,
        /// For how many seconds both stand there.
        together_s: i64,
        /// The station, if the meet is at one.
        station: Option<String>,
    }

    /// Where one train overtakes another, on the same straight lines.
    GraphPass in "graph_passes" {
        /// The dataset's name.
        dataset: String,
        /// The calendar day, `mon` to `sun`.
        day: String,
        /// The train that goes ahead.
        train: String,
        /// The train that it leaves behind.
        passed_train: String,
        /// Where, in miles.
        milepost: f64,
        /// The first moment that both are at one place, in seconds after midnight.
        time_s: i64 => time,
        /// The station, if the pass is at one.
        station: Option<String>,
    }

    /// Printed meets joined to graph meets, day by day; either side may be missing.
    MeetComparison in "meet_comparisons" {
        /// The dataset's name.
        dataset: String,
        /// The calendar day, `mon` to `sun`.
        day: String,
        /// The train that runs toward lower mileposts.
        train_a: String,
        /// The train that runs toward higher mileposts.
        train_b: String,
        /// Where the list puts the meet.
        printed_milepost: Option<f64>,
        /// When the list puts it.
        printed_time_s: Option<i64> => printed_time,
        /// Where the graph puts it.
        graph_milepost: Option<f64>,
        /// When the graph puts it.
        graph_time_s: Option<i64> => graph_time,
        /// Within 0.5 mile, and within 1 minute or the time that both trains stand there.
        agrees: bool,
    }

    /// Each run between timed stations, against the speed limit of its class.
    ScheduledRun in "scheduled_runs" {
        /// The dataset's name.
        dataset: String,
        /// The train's number or symbol.
        train: String,
        /// Where the run begins.
        from_station: String,
        /// Where it ends.
        to_station: String,
        /// Its length.
        miles: f64,
        /// The time that the schedule allows, in seconds.
        running_s: i64,
        /// The average speed that this takes; null if no time is allowed.
        mph: Option<f64>,
        /// The limit, if the dataset gives one.
        max_mph: Option<f64>,
        /// Whether the run breaks the limit even with a minute added for rounding.
        too_fast: bool,
    }

    /// What the documents say, against what is computed.
    Claim in "claims" {
        /// The dataset's name.
        dataset: String,
        /// The claim's name.
        id: String,
        /// The claim in plain words.
        statement: String,
        /// The id of the document.
        source: String,
        /// The place in the document.
        locator: String,
        /// The value in the document.
        printed: Option<String>,
        /// The value found.
        computed: Option<String>,
        /// How far the two may differ.
        tolerance: Option<String>,
        /// `reproduced`, `source-conflict`, `not-checkable` or `failed`.
        verdict: String,
        /// What was fitted or assumed to get the computed value.
        fitted: Option<String>,
        /// Why it failed or cannot be checked, and any remark.
        note: Option<String>,
        /// The scenario that shows it.
        scenario: Option<String>,
        /// The moment of that scenario that shows it, in seconds after midnight.
        moment_s: Option<i64> => moment,
        /// What the verdict is worth: `prediction`, `arithmetic`, `behaviour`, `fitted` or `transcription`; null if unstated.
        evidence: Option<String>,
        /// Whether it is marked as a chief result, which `study sensitivity` follows as it does a prediction.
        headline: bool,
    }

    /// The values of `facts` on which each claim rests.
    ClaimFact in "claim_facts" {
        /// The dataset's name.
        dataset: String,
        /// The claim's name.
        claim: String,
        /// The `item` of a row of `facts`.
        item: String,
    }

    /// Every column of every table, with its meaning.
    ColumnMeaning in "columns" {
        /// The table.
        table_name: String,
        /// The column.
        column_name: String,
        /// `str`, `i64`, `f64` or `bool`.
        data_type: String,
        /// What the column holds.
        meaning: String,
        /// What the table holds.
        table_meaning: String,
    }
}
