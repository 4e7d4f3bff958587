//! The admin API and the dashboard.

mod admin_access;
mod admin_apps;
mod admin_users;
mod dashboard;
mod first_admin;
