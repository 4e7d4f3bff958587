//! Account linking: [`decide()`] chooses the account that an external profile belongs to, and names
//! the rule that applied.
//!
//! It may import only the rest of `domain`, and `support`. The caller looks up the matching users
//! and carries out the decision.

mod decide;
mod decision;
mod rule;

pub use self::decide::{
    EmailOwner, LinkingMode, LinkingPolicy, MatchedUsers, MissingEmail, decide,
};
pub use self::decision::{Decision, Explanation, Outcome};
pub use self::rule::Rule;
