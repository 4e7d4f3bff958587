//! Plain types and pure rules. Nothing here does I/O or reads the time.

mod account_view;
mod app;
mod arrival;
pub mod attempt;
pub mod claims;
mod destination;
mod details;
mod email;
mod error;
mod event;
pub mod factor;
pub mod linking;
pub mod mail;
pub mod password;
mod public_url;
mod session;
pub mod text;
mod user;
mod visitor;
mod ways_in;

pub use account_view::AccountView;
pub use app::{Algorithm, App, Delivery};
pub use arrival::{Arrival, Profile, ProviderIdentity};
pub use destination::{AppReturn, Destination, DestinationRequest};
pub use details::{Details, DetailsChange};
pub use email::{Address, Email, Standing, canonical_domain};
pub use error::{Code, Error, FieldError, Result};
pub use event::{Event, PastEvent};
pub use public_url::{PublicUrl, is_loopback};
pub use session::{Authentication, Method, Session, SessionLimits};
pub use user::{Account, Identity, NewUser, Origin, Source, User, UserEmail, UserKey};
pub use visitor::{Browser, Client, Visitor};
pub use ways_in::WaysIn;
