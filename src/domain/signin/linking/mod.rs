mod decision;
pub mod rules;

pub use self::decision::{Decision, Explanation, Outcome, Rule};
pub use self::rules::{AddressOwner, Known, MissingEmail, Mode, Policy, decide};
