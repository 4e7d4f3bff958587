//! Sentences by language, from Fluent catalogues.

use std::collections::BTreeMap;

use anyhow::anyhow;
use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};
use serde_json::{Map, Value};
use unic_langid::LanguageIdentifier;

use crate::domain::FieldError;
use crate::domain::messaging::DEFAULT_LANG;

type Bundles = BTreeMap<String, FluentBundle<FluentResource>>;
/// Each as its path and its text.
type Catalogues = Vec<(String, String)>;

pub struct Messages {
    bundles: Bundles,
    /// Where there are overrides, the built-in messages alone. Fluent replaces a message together
    /// with its attributes, so an override that leaves out `.subject` would lose it.
    builtin: Bundles,
    /// Every message may use it, as `$brand`.
    brand: String,
}

fn primary(tag: &str) -> &str {
    tag.split('-').next().unwrap_or(tag)
}

/// `files` are named for their language, as in `locales/en.ftl`. A later message replaces an earlier.
fn bundles_of(files: Catalogues) -> anyhow::Result<Bundles> {
    let mut bundles = BTreeMap::new();
    for (name, text) in files {
        let stem = name.rsplit('/').next().unwrap_or(&name).trim_end_matches(".ftl");
        let language: LanguageIdentifier =
            stem.parse().map_err(|_| anyhow!("{name}: name it for its language, as in en.ftl"))?;
        let resource = FluentResource::try_new(text).map_err(|(resource, errors)| {
            let offset = errors.first().map_or(0, |error| error.pos.start);
            let line = 1 + resource.source().bytes().take(offset).filter(|b| *b == b'\n').count();
            anyhow!("{name}:{line}: this is not a message; write `id = text`")
        })?;
        let bundle = bundles.entry(language.to_string()).or_insert_with(|| {
            let mut bundle = FluentBundle::new_concurrent(vec![language]);
            bundle.set_use_isolating(false);
            bundle
        });
        bundle.add_resource_overriding(resource);
    }
    Ok(bundles)
}

impl Messages {
    pub fn new(builtin: Catalogues, overrides: Catalogues, brand: &str) -> anyhow::Result<Self> {
        Ok(Self {
            builtin: if overrides.is_empty() {
                Bundles::new()
            } else {
                bundles_of(builtin.clone())?
            },
            bundles: bundles_of([builtin, overrides].concat())?,
            brand: brand.to_owned(),
        })
    }

    /// The best language that we have for an `Accept-Language` header.
    pub fn negotiate(&self, accept_language: &str) -> Option<&str> {
        let mut wishes: Vec<(&str, f32)> = (accept_language.split(',').take(32))
            .map(|wish| match wish.split_once(';') {
                Some((tag, weight)) => {
                    (tag.trim(), weight.trim().trim_start_matches("q=").parse().unwrap_or(0.0))
                }
                None => (wish.trim(), 1.0),
            })
            .filter(|(_, weight)| *weight > 0.0)
            .collect();
        wishes.sort_by(|a, b| b.1.total_cmp(&a.1));
        self.best_of(wishes.into_iter().map(|(tag, _)| tag))
    }

    /// The first that we have: `zh-Hant-TW` as that, as `zh-Hant`, as `zh`, or as any other `zh`.
    pub fn best_of<'a>(&self, tags: impl IntoIterator<Item = &'a str>) -> Option<&str> {
        tags.into_iter().take(32).find_map(|tag| {
            let mut shorter = std::iter::successors(Some(tag), |tag| Some(tag.rsplit_once('-')?.0));
            let is_related = |own: &&str| primary(own).eq_ignore_ascii_case(primary(tag));
            shorter
                .find_map(|tag| self.languages().find(|own| own.eq_ignore_ascii_case(tag)))
                .or_else(|| self.languages().find(is_related))
        })
    }

    pub fn languages(&self) -> impl Iterator<Item = &str> {
        self.bundles.keys().map(String::as_str)
    }

    /// `id` names a message, or one of its attributes as `message.attribute`.
    pub fn format(&self, language: &str, id: &str, values: &Map<String, Value>) -> Option<String> {
        let mut arguments = FluentArgs::new();
        arguments.set("brand", self.brand.as_str());
        for (name, value) in values {
            match value {
                Value::String(text) => arguments.set(name.as_str(), text.as_str()),
                Value::Number(number) => arguments.set(name.as_str(), number.as_f64()),
                _ => {}
            }
        }
        let mut flawed = None;
        let sources = [language, DEFAULT_LANG].into_iter().flat_map(|language| {
            [&self.bundles, &self.builtin].map(|bundles| bundles.get(language))
        });
        let sound = sources.flatten().find_map(|bundle| {
            let pattern = match id.split_once('.') {
                Some((id, attribute)) => bundle.get_message(id)?.get_attribute(attribute)?.value(),
                None => bundle.get_message(id)?.value()?,
            };
            let mut mistakes = Vec::new();
            let text = bundle.format_pattern(pattern, Some(&arguments), &mut mistakes);
            let Some(mistake) = mistakes.first() else { return Some(text.into_owned()) };
            tracing::warn!(language, id, %mistake, "a message has a mistake");
            flawed = Some(text.into_owned());
            None
        });
        sound.or(flawed)
    }

    pub fn for_field(&self, language: &str, error: &FieldError) -> Option<String> {
        let limit = Map::from_iter([("limit".to_owned(), error.limit.into())]);
        self.format(language, &format!("invalid-{}", error.code), &limit)
    }

    pub fn plain(&self, language: &str, id: &str) -> Option<String> {
        self.format(language, id, &Map::new())
    }
}
