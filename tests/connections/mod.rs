//! Upstream providers.

mod every_preset;
mod id_tokens;
mod membership;
mod microsoft_and_apple;
mod odd_answers;
mod pairwise_clients;
mod presets;
mod provider_requests;
mod provider_roles;
mod provider_tokens;
mod reloading;
mod sandbox;
