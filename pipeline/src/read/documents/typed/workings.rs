//! Platforms and next workings, in rows or columns of their own.

use super::columns::Columns;
use super::token::{TokenKind, TokenRow};
use super::words::RowLabel;
use crate::read::documents::DocumentReader;
use crate::read::documents::inference::Inference;
use crate::read::documents::sheet::{StationRow, TrainColumn};
use crate::read::input::Cell;

use super::body::BodyRow;

impl DocumentReader<'_> {
    /// Gives a train the platforms and the next working that stand in its columns, or beside them.
    pub(super) fn workings(
        &mut self,
        train: &mut TrainColumn,
        own: &[usize],
        calls: &[BodyRow],
        columns: &Columns,
        stations: &[StationRow],
    ) {
        let cell_in = |row: &TokenRow, column: usize| {
            row.at(column).filter(|it| it.kind != TokenKind::Filler).map(|it| it.cell.clone())
        };
        // One column of platforms is every train's. Of several, each is that of the train on its left.
        let last = own[own.len() - 1];
        let next_train = columns.trains.iter().find(|&&column| column > last).copied().unwrap_or(usize::MAX);
        let beside = columns
            .platforms
            .iter()
            .copied()
            .find(|column| columns.platforms.len() == 1 || (own[0]..next_train).contains(column));
        for call in calls {
            let in_own = || own.iter().find_map(|&column| cell_in(call.row, column));
            match (call.label, call.station) {
                (Some(RowLabel::Forms), _) => train.next_working = in_own().map(|cell| cell.text),
                (Some(RowLabel::Platform), Some(station)) => {
                    if let Some(cell) = in_own().filter(|cell| !keep_platform(train, station, cell)) {
                        let item =
                            format!("platform of train {} at {}", train.name.shown(), stations[station].name.shown());
                        self.assume(
                            &cell.place,
                            Inference::new(item, format!("{}, not kept", cell.shown()), "The train has no time there."),
                        );
                    }
                }
                (_, Some(station)) => drop(
                    beside
                        .and_then(|column| cell_in(call.row, column))
                        .map(|cell| keep_platform(train, station, &cell)),
                ),
                _ => {}
            }
        }
    }
}

/// Returns whether the train has a time there.
fn keep_platform(train: &mut TrainColumn, station: usize, platform: &Cell) -> bool {
    let time = train.times.iter_mut().find(|time| time.station == station);
    time.map(|time| time.platform = Some(platform.text.clone())).is_some()
}
