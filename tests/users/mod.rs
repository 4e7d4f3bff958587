//! Merging users, and the lifecycle of their rows.

mod email_parsing;
mod gmail;
mod lifecycle;
mod merge;
mod merge_property;
