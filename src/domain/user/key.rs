use serde::{Deserialize, Serialize};

/// A user's internal key. The world sees only [`User::id`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct UserKey(pub i64);
