//! A clock that tests control.

use std::sync::Mutex;
use std::time::Duration;

use braid::support::{Clock, SystemClock, Timestamp};

/// A clock that stands still until a test advances it, or sets it to follow the system clock.
pub struct TestClock(Mutex<Option<Timestamp>>);

impl Default for TestClock {
    fn default() -> Self {
        Self(Mutex::new(Some(SystemClock.now())))
    }
}

impl TestClock {
    /// Has no effect while the clock follows the system clock.
    pub fn advance(&self, by: Duration) {
        let mut now = self.0.lock().unwrap();
        *now = now.map(|now| now + by);
    }

    /// With `None`, it follows the system clock, as the built binary does.
    pub fn set(&self, now: Option<Timestamp>) {
        *self.0.lock().unwrap() = now;
    }

    pub fn is_running(&self) -> bool {
        self.0.lock().unwrap().is_none()
    }
}

impl Clock for TestClock {
    fn now(&self) -> Timestamp {
        self.0.lock().unwrap().unwrap_or_else(|| SystemClock.now())
    }
}
