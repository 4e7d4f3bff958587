mod decide;
mod decision;
mod rule;

pub use self::decide::{
    EmailOwner, LinkingMode, LinkingPolicy, MatchedUsers, MissingEmail, decide,
};
pub use self::decision::{Decision, Explanation, Outcome};
pub use self::rule::Rule;
