//! The admin API and the dashboard.

mod access;
mod apps;
mod dashboard;
mod first_admin;
mod last_admin;
mod users;
