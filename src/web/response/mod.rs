mod answer;
mod app_response;
mod errors;
mod problem;
mod redirects;
mod with_header;

pub use self::answer::{Answer, is_mendable};
pub use self::app_response::Parcel;
pub use self::errors::{OAuthError, catch};
pub use self::problem::Problem;
pub use self::redirects::{Handoff, LOGIN_FAILURES};
pub use self::with_header::WithHeader;
