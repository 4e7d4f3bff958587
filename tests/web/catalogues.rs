use std::fs::read_to_string;
use std::path::{Path, PathBuf};

use braid::config::Branding;
use braid::domain::ErrorCode;
use braid::domain::audit::Event;
use braid::domain::messaging::{EmailKind, EmailMessage};
use braid::domain::signin::linking::Rule;
use braid::render::{Messages, Renderer};
use strum::{IntoEnumIterator, VariantNames};

use crate::harness::files_under;

#[test]
fn every_code_rule_and_event_has_a_sentence() {
    let messages = Renderer::new(&Branding::default()).unwrap().messages;
    let errors = ErrorCode::iter().map(|code| format!("error-{}", code.as_str()));
    let rules = Rule::iter().map(|rule| format!("rule-{}", rule.as_str()));
    let events = Event::VARIANTS.iter().filter_map(|kind| Event::message_for(kind));
    for id in errors.chain(rules).chain(events) {
        assert!(messages.format_without_arguments("en", &id).is_some(), "{id}");
    }
}

#[test]
fn every_mail_renders_with_its_link() {
    let renderer = Renderer::new(&Branding::default()).unwrap();
    for kind in EmailKind::iter() {
        let letter = EmailMessage::new(kind, &"ada@example.com".parse().unwrap(), None);
        let url = (!matches!(kind, EmailKind::Code | EmailKind::Deleted))
            .then(|| "https://x.test/go".to_owned());
        let mail = renderer
            .mail(&EmailMessage { url: url.clone(), about: Some("GitHub".into()), ..letter })
            .unwrap();
        for part in [mail.text, mail.html] {
            assert_eq!(part.contains("https://x.test/go"), url.is_some(), "{kind:?}");
            assert!(!part.contains("{$") && !mail.subject.contains("{$"), "{kind:?}: {part}");
        }
    }
}

/// Braid checks only overrides when it starts, so the built-in files are given to it as such.
#[test]
fn the_built_in_catalogues_have_no_syntax_error() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("templates/locales");
    let read = |file: &PathBuf| (file.display().to_string(), read_to_string(file).unwrap());
    let files = files_under(&folder).iter().map(read).collect();
    let messages = Messages::new(Vec::new(), files, &Branding::default()).unwrap();
    assert!(messages.languages().count() >= 5);
}
