mod guess_counts;
mod help_requests;
mod mail_links;
mod sessions;
mod setup_links;
mod trusted_browsers;

pub use self::sessions::SessionSelector;
pub(in crate::store::sql) use self::sessions::to_session;
