//! A railway that runs day after day: trains left over from yesterday, duties, and what a replay says of lateness.

mod days;
mod duties;
mod imports;
mod summary;

use crate::support::Desk;

/// A desk with the railways of tests/files/divisions, and a rulebook for the one that is named.
struct Division {
    desk: Desk,
    name: &'static str,
}

impl Division {
    fn new(name: &'static str) -> Self {
        let desk = Desk::with_samples("divisions");
        desk.write(&format!("{name}/rulebook.xml"), include_str!("../files/railway/rulebook.xml"));
        Self { desk, name }
    }

    fn imported(file: &str, options: &[&str]) -> Self {
        let division = Self { desk: Desk::with_samples("divisions"), name: "imported" };
        division.desk.run(&[&["import", file, "--out", "imported"], options].concat()).exits(0);
        division
    }

    /// Adds the scenario `mine`, with these lines after its title and layout.
    fn with_scene(self, lines: &str) -> Self {
        self.desk
            .write(&format!("{}/scenarios/mine.scene", self.name), format!("title: Mine\nlayout: line\n{lines}\n"));
        self
    }

    fn edited(self, file: &str, old: &str, new: &str) -> Self {
        let file = format!("{}/{file}", self.name);
        assert!(self.desk.read(&file).contains(old), "{file} does not hold {old}");
        self.desk.write(&file, self.desk.read(&file).replacen(old, new, 1));
        self
    }

    fn run(&self, command: &str, more: &[&str]) -> crate::support::Ran {
        self.desk.run(&[&[command, self.name], more].concat())
    }

    /// The rows of a query on one scenario, as CSV.
    #[track_caller]
    fn rows(&self, scenario: &str, sql: &str) -> Vec<String> {
        let ran = self.desk.run(&["query", sql, "--dataset", self.name, "--scenario", scenario, "--format", "csv"]);
        ran.exits(0).stdout.lines().skip(1).map(String::from).collect()
    }

    #[track_caller]
    fn number(&self, scenario: &str, sql: &str) -> f64 {
        self.rows(scenario, sql)[0].parse().unwrap()
    }
}
