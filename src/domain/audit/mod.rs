pub mod daily_counts;
mod event;

pub use self::daily_counts::DailyCounts;
pub use self::event::{Event, LinkingFacts, StoredEvent};
