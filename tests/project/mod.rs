//! Checks on the source and the manual.

mod docs;
mod layers;
