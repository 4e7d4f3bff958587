pub mod daily_counts;
mod event;

pub use self::daily_counts::Tallies;
pub use self::event::{Event, Grounds, PastEvent};
