//! A day's events, counted up.
