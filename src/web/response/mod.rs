mod answer;
mod app_response;
pub mod errors;
mod redirects;

pub use self::answer::{Answer, is_mendable};
pub use self::app_response::Parcel;
pub use self::errors::hand_to_catcher;
pub use self::redirects::{Handoff, LOGIN_FAILURES};
