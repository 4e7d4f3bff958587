//! The error for a wrong use of a command, which exits with code 2.

/// A mistake in the call that its parser could not see.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WrongCall(pub String);
