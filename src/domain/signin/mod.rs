mod amr;
pub mod attempt;
mod destination;
mod guard;
mod help_request;
pub mod linking;
mod next;
mod session;

pub use self::amr::Method;
pub use self::attempt::{
    AccountAt, Attempt, Channel, Enrolment, Evidence, FactorShown, LIFETIME, MailedCode,
    NewPassword, Purpose, Subject,
};
pub use self::destination::{AppReturn, Destination, DestinationRequest};
pub use self::guard::{Protection, guard};
pub use self::help_request::{HelpRequest, KEPT_FOR, MAX_FOR_ONE_ACCOUNT, Plea, Remedy};
pub use self::next::{Action, Step, Verdict, next};
pub use self::session::{Authentication, Session, SessionLimits, UsedIdentity};
