mod verify;

pub use self::verify::{ForwardAuth, Offered, Question};
