//! Seeded queries with joins, groups, subqueries and windows. Each has one right answer: no
//! result depends on how a tie is broken.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

struct Shape {
    table: &'static str,
    /// The column that names a train.
    train: &'static str,
    texts: &'static [&'static str],
    numbers: &'static [&'static str],
    flags: &'static [&'static str],
}

const SHAPES: [Shape; 6] = [
    Shape {
        table: "stop_times",
        train: "train",
        texts: &["station"],
        numbers: &["seq", "milepost", "arrive_s", "depart_s"],
        flags: &["stops"],
    },
    Shape {
        table: "scheduled_runs",
        train: "train",
        texts: &["from_station"],
        numbers: &["mph", "running_s", "max_mph"],
        flags: &["too_fast"],
    },
    Shape {
        table: "runs",
        train: "train",
        texts: &["scenario", "class"],
        numbers: &["delay_s", "arrive_s"],
        flags: &["arrived"],
    },
    Shape { table: "waits", train: "train", texts: &["scenario"], numbers: &["waited_s", "milepost"], flags: &[] },
    Shape {
        table: "meets",
        train: "train_a",
        texts: &["scenario", "held_train", "place"],
        numbers: &["held_s", "time_s"],
        flags: &["non_stop"],
    },
    Shape {
        table: "meets",
        train: "held_train",
        texts: &["scenario", "train_b"],
        numbers: &["milepost"],
        flags: &["non_stop"],
    },
];

const DATASETS: [&str; 3] = ["'bm-nashua-concord'", "'bm-ipswich'", "'ble-main-line'"];
const SCENARIOS: [&str; 4] = ["'as-built-weekday'", "'proposed-sunday'", "'merrimack-meet'", "'ore-season-day'"];

/// A table in `FROM`, with its alias.
type AliasedTable = (String, &'static Shape);

pub struct Generator {
    random: Pcg64,
    aliases: usize,
}

impl Generator {
    pub fn query(seed: u64) -> String {
        let mut this = Self { random: Pcg64::seed_from_u64(seed), aliases: 0 };
        let (from, sources) = this.joins();
        let filter = if this.chance(3, 4) { format!(" WHERE {}", this.condition(&sources, 2)) } else { String::new() };
        let rows = format!("FROM {from}{filter}");
        let select = match seed % 4 {
            0 => format!(
                "SELECT {} AS a, {} AS b, {} AS c {rows}",
                this.text(&sources),
                this.number(&sources, 2),
                this.condition(&sources, 0)
            ),
            1 => this.grouped(&sources, &rows),
            2 => format!("SELECT {} AS a, {} AS b {rows}", this.text(&sources), this.scalar_subquery(&sources)),
            _ => this.windowed(&sources, &rows),
        };
        match this.below(5) {
            0 => select.replacen("SELECT", "SELECT DISTINCT", 1),
            1 => format!("WITH runs_too AS ({select}) SELECT a, count(b) AS n, max(b) AS b FROM runs_too GROUP BY 1"),
            2 => format!(
                "SELECT a FROM ({select}) AS s {} SELECT train FROM trains",
                this.pick(&["UNION", "EXCEPT", "INTERSECT"])
            ),
            _ => select,
        }
    }

    fn below(&mut self, count: usize) -> usize {
        (self.random.next_u64() % count as u64) as usize
    }

    fn chance(&mut self, times: usize, in_every: usize) -> bool {
        self.below(in_every) < times
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn source(&mut self) -> AliasedTable {
        self.aliases += 1;
        (format!("x{}", self.aliases), &SHAPES[self.below(SHAPES.len())])
    }

    fn joins(&mut self) -> (String, Vec<AliasedTable>) {
        let mut sources = vec![self.source()];
        let mut from = format!("{} {}", sources[0].1.table, sources[0].0);
        for _ in 0..self.pick(&[0, 1, 1, 2]) {
            let (partner, new) = (self.pick(&sources), self.source());
            let mut on = Self::same_train(&partner, &new, sources.len() > 1);
            sources.push(new.clone());
            if self.chance(1, 2) {
                on += &format!(" AND {}", self.condition(&sources, 0));
            }
            let kind = self.pick(&["JOIN", "JOIN", "LEFT JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN"]);
            from += &format!(" {kind} {} {} ON {on}", new.1.table, new.0);
        }
        (from, sources)
    }

    /// `is_narrow` keeps a join of three tables small.
    fn same_train((a, left): &AliasedTable, (b, right): &AliasedTable, is_narrow: bool) -> String {
        let on = format!("{a}.dataset = {b}.dataset AND {b}.{} = {a}.{}", right.train, left.train);
        match [left, right].map(|shape| shape.texts.contains(&"scenario")) {
            [true, true] => format!("{on} AND {a}.scenario = {b}.scenario"),
            [false, true] if is_narrow => format!("{on} AND {b}.scenario = {}", SCENARIOS[0]),
            _ => on,
        }
    }

    fn text(&mut self, sources: &[AliasedTable]) -> String {
        let (alias, shape) = self.pick(sources);
        format!("{alias}.{}", self.pick(&[shape.texts, &["dataset", shape.train]].concat()))
    }

    fn number(&mut self, sources: &[AliasedTable], depth: usize) -> String {
        let (alias, shape) = self.pick(sources);
        let column = format!("{alias}.{}", self.pick(shape.numbers));
        match if depth == 0 { 0 } else { self.below(8) } {
            1 => format!("({column} {} {})", self.pick(&["+", "-"]), self.number(sources, depth - 1)),
            2 => format!("({column} / {})", self.pick(&[2, 60])),
            3 => format!("coalesce({column}, {})", self.number(sources, depth - 1)),
            4 => format!("CASE WHEN {} THEN {column} END", self.condition(sources, 0)),
            5 => format!("greatest(abs({column}), length({}))", self.text(sources)),
            _ => column,
        }
    }

    fn condition(&mut self, sources: &[AliasedTable], depth: usize) -> String {
        let (alias, shape) = self.pick(sources);
        let comparison = self.pick(&["<", "<=", ">", ">=", "=", "<>", "IS DISTINCT FROM"]);
        let not = self.pick(&["", "NOT "]);
        match self.below(if depth == 0 { 8 } else { 15 }) {
            0 => format!("{alias}.dataset {} {}", self.pick(&["=", "=", "<>"]), self.pick(&DATASETS)),
            1 | 2 if shape.texts.contains(&"scenario") => {
                format!("{alias}.scenario IN ({}, {})", self.pick(&SCENARIOS), self.pick(&SCENARIOS))
            }
            3 if !shape.flags.is_empty() => format!("{not}{alias}.{}", self.pick(shape.flags)),
            4 => format!("{} IS {not}NULL", self.text(sources)),
            5 => format!("{} {not}{}", self.text(sources), self.pick(&["LIKE '%e%'", "LIKE '3__'", "ILIKE 'm%'"])),
            6 => format!("{} {comparison} {}", self.number(sources, 0), self.number(sources, 0)),
            8 | 9 => format!("{} AND {}", self.condition(sources, depth - 1), self.condition(sources, depth - 1)),
            10 => format!("{not}({} OR {})", self.condition(sources, depth - 1), self.condition(sources, depth - 1)),
            11 => format!("{not}EXISTS (SELECT 1 {})", self.subquery_rows(sources, true).0),
            12 | 13 => {
                let is_correlated = self.chance(1, 3);
                let (rows, (inner, inner_shape)) = self.subquery_rows(sources, is_correlated);
                format!("{alias}.{} {not}IN (SELECT {inner}.{} {rows})", shape.train, inner_shape.train)
            }
            14 => {
                let (rows, inner) = self.subquery_rows(sources, false);
                let quantifier = self.pick(&["ANY", "ALL"]);
                format!(
                    "{} >= {quantifier} (SELECT max({}) {rows} GROUP BY {}.dataset)",
                    self.number(sources, 0),
                    self.number(std::slice::from_ref(&inner), 0),
                    inner.0
                )
            }
            _ => format!("{} {comparison} {}", self.number(sources, 0), self.pick(&[0, 3, 45, 300, 43_200])),
        }
    }

    fn subquery_rows(&mut self, outer: &[AliasedTable], is_correlated: bool) -> (String, AliasedTable) {
        let inner = self.source();
        let mut condition = self.condition(std::slice::from_ref(&inner), 0);
        if is_correlated {
            condition += &format!(" AND {}", Self::same_train(&self.pick(outer), &inner, false));
        }
        (format!("FROM {} {} WHERE {condition}", inner.1.table, inner.0), inner)
    }

    fn scalar_subquery(&mut self, outer: &[AliasedTable]) -> String {
        let is_correlated = self.chance(3, 4);
        let (rows, inner) = self.subquery_rows(outer, is_correlated);
        format!("(SELECT {} {rows})", self.aggregate(&[inner]))
    }

    fn aggregate(&mut self, sources: &[AliasedTable]) -> String {
        match self.below(6) {
            0 => format!("count({}{}) - count(*)", self.pick(&["", "DISTINCT "]), self.text(sources)),
            1 => format!("sum(1) FILTER (WHERE {})", self.condition(sources, 0)),
            _ => format!(
                "{}({})",
                self.pick(&["sum", "avg", "min", "max", "median", "var_samp"]),
                self.number(sources, 1)
            ),
        }
    }

    fn grouped(&mut self, sources: &[AliasedTable], rows: &str) -> String {
        let (a, b, c) = (self.text(sources), self.aggregate(sources), self.aggregate(sources));
        let key = self.pick(&["1", "a", &a]).to_owned();
        let having = self.pick(&["", " HAVING count(*) > 2", " HAVING b IS NOT NULL"]);
        format!("SELECT {a} AS a, {b} AS b, {c} AS c {rows} GROUP BY {key}{having}")
    }

    fn windowed(&mut self, sources: &[AliasedTable], rows: &str) -> String {
        let (part, key, value) = (self.text(sources), self.number(sources, 0), self.number(sources, 0));
        let order = format!("PARTITION BY {part} ORDER BY {key} {}", self.pick(&["", "DESC", "NULLS FIRST"]));
        let total = self.pick(&["sum", "avg", "count", "min", "max"]);
        let window = match self.below(6) {
            0 => format!("{}() OVER ({order})", self.pick(&["rank", "dense_rank", "row_number", "cume_dist"])),
            1 => format!("{}({key}) OVER ({order})", self.pick(&["lag", "lead", "first_value", "last_value"])),
            2 => format!(
                "{}({key}) OVER ({order} ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING)",
                self.pick(&[total, "median"])
            ),
            3 => format!("{}({value}) OVER (PARTITION BY {part})", self.pick(&[total, "median"])),
            _ => format!("{total}({value}) OVER ({order})"),
        };
        let qualify = if self.chance(1, 4) { format!(" QUALIFY rank() OVER ({order}) <= 3") } else { String::new() };
        format!("SELECT {part} AS a, {window} AS b, {key} AS c {rows}{qualify}")
    }
}
