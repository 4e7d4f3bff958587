mod bulk_in;
mod bulk_out;
mod imports;

pub use self::imports::ExistingUser;
