mod verify;

pub use self::verify::{Offered, Question};
