use url::form_urlencoded;

use super::error_code::Fault;
use crate::domain::error::Result;

/// The query or form of an OAuth request. One without a value counts as absent (RFC 6749 §3.1).
#[derive(Clone, Default)]
pub struct Parameters(Vec<(String, String)>);

impl Parameters {
    pub fn parse(encoded: &[u8]) -> Self {
        Self(
            form_urlencoded::parse(encoded)
                .into_owned()
                .filter(|(_, value)| !value.is_empty())
                .collect(),
        )
    }

    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(given, _)| given == name).map(|(_, value)| value.as_str())
    }

    pub fn get(&self, name: &str) -> Result<Option<&str>> {
        let mut values = self.all(name);
        match (values.next(), values.next()) {
            (value, None) => Ok(value),
            _ => Err(Fault::InvalidRequest.because(format!("{name} was sent more than once"))),
        }
    }

    pub fn require(&self, name: &str) -> Result<&str> {
        self.get(name)?.ok_or_else(|| Fault::InvalidRequest.because(format!("{name} is missing")))
    }

    pub fn owned(&self, name: &str) -> Result<Option<String>> {
        Ok(self.get(name)?.map(str::to_owned))
    }

    /// The words of a list such as `scope`.
    pub fn words(&self, name: &str) -> Result<Vec<&str>> {
        Ok(self.get(name)?.unwrap_or_default().split_ascii_whitespace().collect())
    }

    pub fn only(&self, names: &[&str]) -> Self {
        Self(self.0.iter().filter(|(name, _)| names.contains(&name.as_str())).cloned().collect())
    }

    pub fn with(mut self, name: &str, value: Option<String>) -> Self {
        self.0.extend(value.map(|value| (name.to_owned(), value)));
        self
    }

    pub fn to_query(&self) -> String {
        form_urlencoded::Serializer::new(String::new()).extend_pairs(&self.0).finish()
    }
}
