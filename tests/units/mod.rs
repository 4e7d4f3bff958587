//! Rules and helpers that are called directly, with no server.

mod catalogues;
mod emails;
mod fixtures;
mod import_values;
mod language_negotiation;
mod linking;
mod next_step;
mod openapi;
mod password_hashes;
mod postgres_tls;
mod redirect_uris;
mod return_urls;
mod sealing;
mod smtp_urls;
mod statement_timeouts;
mod totp;
