//! Conversions between domain values and columns.

use anyhow::anyhow;

use crate::domain::{ClientInfo, Error, Result};

/// Reads a column that Braid wrote as text.
pub(in crate::store::sql) fn parse<T: std::str::FromStr>(column: &str, text: &str) -> Result<T> {
    text.parse().map_err(|_| Error::Internal(anyhow!("the column {column} holds an unknown value")))
}

pub(in crate::store::sql) fn name(value: impl Into<&'static str>) -> String {
    value.into().to_owned()
}

pub(in crate::store::sql) fn to_client(
    ip: Option<String>,
    user_agent: Option<String>,
) -> ClientInfo {
    ClientInfo { ip: ip.and_then(|ip| ip.parse().ok()), user_agent, ..ClientInfo::default() }
}

pub(in crate::store::sql) fn to_json(value: &impl serde::Serialize) -> Result<serde_json::Value> {
    serde_json::to_value(value).map_err(Error::internal)
}

pub(in crate::store::sql) fn from_json<T: serde::de::DeserializeOwned>(
    value: serde_json::Value,
) -> Result<T> {
    serde_json::from_value(value).map_err(Error::internal)
}
