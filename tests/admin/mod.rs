//! The admin API and the dashboard.

mod access;
mod apps;
mod bans;
mod dashboard;
mod feedback;
mod first_admin;
mod last_admin;
mod search;
mod users;
