//! A name of its own for every train.

use std::collections::{BTreeMap, BTreeSet};

use super::DocumentReader;
use super::inference::Inference;
use super::sheet::{ParsedTable, TrainColumn};
use crate::common::time::{DAY_S, DaySet, HOUR_S, MINUTE_S};

impl DocumentReader<'_> {
    /// Names the trains that have no number, and those that share one but no day.
    pub(super) fn name_trains(&mut self, sheets: &mut [ParsedTable]) {
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        for train in sheets.iter().flat_map(|sheet| &sheet.trains) {
            *counts.entry(train.name.text.clone()).or_default() += 1;
        }
        for sheet in sheets.iter_mut() {
            let mut first = None;
            for train in &mut sheet.trains {
                // `Mail` is a kind of train, and there may be many.
                let name = &train.name.text;
                let is_kind = train.is_named && counts[name] > 1 && name.len() > 3 && !name.contains(char::is_numeric);
                let Some((time, start)) = train.timed().next().filter(|_| !train.is_named || is_kind) else { continue };
                let (hour, minute) = (start % DAY_S / HOUR_S, start % HOUR_S / MINUTE_S);
                let by_time = format!("{hour:02}:{minute:02} {}", sheet.stations[time.station].name.text);
                if !train.is_unsettled {
                    train.name.text = if is_kind { format!("{by_time} {name}") } else { by_time };
                    first.get_or_insert(train.name.clone());
                }
                train.is_named = false;
            }
            if let Some(first) = first {
                let value = format!("by first time and station, as `{}`", first.text);
                self.infer(
                    &first.place,
                    Inference::new(
                        format!("names of the trains in {}", sheet.title()),
                        value,
                        "It gives them no numbers.",
                    ),
                );
            }
        }
        let mut namesakes: BTreeMap<String, Vec<&mut TrainColumn>> = BTreeMap::new();
        for train in sheets.iter_mut().flat_map(|sheet| &mut sheet.trains) {
            namesakes.entry(train.name.text.clone()).or_default().push(train);
        }
        namesakes.into_values().filter(|trains| trains.len() > 1).for_each(|trains| self.tell_apart(trains));
    }

    /// The train that runs on most days keeps the name.
    fn tell_apart(&mut self, mut trains: Vec<&mut TrainColumn>) {
        let days = |train: &TrainColumn| train.days.as_ref().map_or(DaySet::DAILY, |own| own.days);
        trains.sort_by_key(|train| {
            (std::cmp::Reverse(days(train).iter().count()), days(train).iter().next().map(|day| day as u8))
        });
        let mut taken = BTreeSet::new();
        let share_no_day = trains.iter().flat_map(|train| days(train).iter()).all(|day| taken.insert(day as u8));
        for (nth, train) in trains.into_iter().enumerate().skip(1).filter(|(_, train)| share_no_day || !train.is_named)
        {
            let printed = train.name.text.clone();
            train.name.text = if share_no_day {
                format!("{printed} {}", days(train).in_words())
            } else {
                format!("{printed} ({})", nth + 1)
            };
            if train.is_named {
                let why = format!("Another train {printed} runs on other days.");
                self.infer(
                    &train.name.place,
                    Inference::new(format!("name of train {}", train.name.text), &train.name.text, why),
                );
            }
        }
    }
}
