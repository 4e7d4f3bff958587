mod decide;
mod decision;
mod rule;

pub use self::decide::{AddressOwner, Known, MissingEmail, Mode, Policy, decide};
pub use self::decision::{Decision, Explanation, Outcome};
pub use self::rule::Rule;
