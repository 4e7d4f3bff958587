//! Merging users, and the lifecycle of their rows.

mod lifecycle;
mod merge;
mod merge_property;
