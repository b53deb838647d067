//! How a row struct declares a polars table.

use polars::prelude::{Column, DataFrame, NamedFrom, Series};

/// A struct that is one row of a table. Declare one with [`table!`].
pub(crate) trait Row: Sized {
    const NAME: &str;
    const MEANING: &str;

    /// The name and meaning of each column, in order.
    fn meanings() -> Vec<(&'static str, &'static str)>;
    fn to_frame(rows: &[Self]) -> DataFrame;
    fn from_frame(frame: &DataFrame) -> Vec<Self>;
}

/// A type that a column can hold.
pub(crate) trait Field: Sized {
    fn column(name: &str, values: Vec<Self>) -> Column;
    fn values(column: &Column) -> Vec<Self>;
}

macro_rules! field {
    ($($type:ty: $accessor:ident),*) => {$(
        impl Field for Option<$type> {
            fn column(name: &str, values: Vec<Self>) -> Column {
                Series::new(name.into(), values).into()
            }

            fn values(column: &Column) -> Vec<Self> {
                let typed = column.$accessor().expect("a column keeps its declared type");
                typed.iter().map(|value| value.map(Into::into)).collect()
            }
        }

        impl Field for $type {
            fn column(name: &str, values: Vec<Self>) -> Column {
                Series::new(name.into(), values).into()
            }

            fn values(column: &Column) -> Vec<Self> {
                let values = <Option<Self>>::values(column).into_iter();
                values.map(|value| value.expect("a required column has no nulls")).collect()
            }
        }
    )*};
}

field!(String: str, i64: i64, f64: f64, bool: bool);

/// Declares row structs and their tables. Doc comments become the meanings in
/// the `columns` table, and `time_s: i64 => time` adds a readable clock column
/// named `time` beside `time_s`. A new table is also listed in `Tables::new`.
macro_rules! table {
    ($(
        $(#[doc = $meaning:literal])+
        $row:ident in $name:literal {$(
            $(#[doc = $field_meaning:literal])+
            $field:ident: $type:ty $(=> $clock:ident)?,
        )+}
    )+) => {$(
        $(#[doc = $meaning])+
        #[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
        pub(crate) struct $row {$(
            $(#[doc = $field_meaning])+
            pub $field: $type,
        )+}

        impl $crate::tables::Row for $row {
            const NAME: &str = $name;
            const MEANING: &str = concat!($($meaning),+);

            fn meanings() -> Vec<(&'static str, &'static str)> {
                vec![$(
                    (stringify!($field), concat!($($field_meaning),+)),
                    $((stringify!($clock), concat!("`", stringify!($field), "` on the clock.")),)?
                )+]
            }

            fn to_frame(rows: &[Self]) -> polars::prelude::DataFrame {
                use $crate::tables::Field;
                let columns = vec![$(
                    <$type>::column(stringify!($field), rows.iter().map(|row| row.$field.to_owned()).collect()),
                    $(<Option<String>>::column(
                        stringify!($clock),
                        rows.iter().map(|row| Option::from(row.$field).map($crate::time::clock::format)).collect(),
                    ),)?
                )+];
                polars::prelude::DataFrame::new(rows.len(), columns).expect("column names are distinct")
            }

            fn from_frame(frame: &polars::prelude::DataFrame) -> Vec<Self> {
                use $crate::tables::Field;
                let mut rows = vec![Self::default(); frame.height()];
                $(
                    let column = frame.column(stringify!($field)).expect("a table keeps its columns");
                    for (row, value) in rows.iter_mut().zip(<$type>::values(column)) {
                        row.$field = value;
                    }
                )+
                rows
            }
        }
    )+};
}

pub(crate) use table;
