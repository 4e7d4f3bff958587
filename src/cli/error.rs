//! The error for a wrong use of a command, which exits with code 2.

/// An error in the arguments that clap could not detect.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct UsageError(pub String);
