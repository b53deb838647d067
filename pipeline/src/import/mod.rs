//! Other tools' files into an editable dataset.
