//! Checks on the source and the manual.

mod docs;
mod import_graph;
mod layers;
