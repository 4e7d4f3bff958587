use serde::{Deserialize, Serialize};

/// A user's internal database key. The public identifier is [`User::id`](super::User::id).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct UserKey(pub i64);
