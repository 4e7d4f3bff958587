mod verify;

pub use self::verify::{ForwardAuth, ForwardAuthQuery, RequestCredentials};
