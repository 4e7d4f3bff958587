//! Merging users, and the lifecycle of their rows.

mod lifecycle;
mod merge_property;
mod merging;
