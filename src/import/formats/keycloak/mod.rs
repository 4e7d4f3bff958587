//! What `kc.sh export` writes: a realm's file, or its files of users.

mod realm;
mod users;

pub use self::users::read;
