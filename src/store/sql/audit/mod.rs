mod daily_counts;
mod events;

pub use self::events::EventFilter;
