use braid::config::Branding;
use braid::domain::Code;
use braid::domain::audit::Event;
use braid::domain::messaging::{Letter, LetterKind};
use braid::domain::signin::linking::Rule;
use braid::render::Renderer;
use strum::{IntoEnumIterator, VariantNames};

#[test]
fn every_code_rule_and_event_has_a_sentence() {
    let messages = Renderer::new(&Branding::default()).unwrap().messages;
    let errors = Code::iter().map(|code| format!("error-{}", code.as_str()));
    let rules = Rule::iter().map(|rule| format!("rule-{}", rule.as_str()));
    let events = Event::VARIANTS.iter().filter_map(|kind| Event::message_for(kind));
    for id in errors.chain(rules).chain(events) {
        assert!(messages.plain("en", &id).is_some(), "{id}");
    }
}

#[test]
fn every_mail_renders_with_its_link() {
    let renderer = Renderer::new(&Branding::default()).unwrap();
    for kind in LetterKind::iter() {
        let letter = Letter::new(kind, &"ada@example.com".parse().unwrap(), None);
        let url = (!matches!(kind, LetterKind::Code | LetterKind::Deleted))
            .then(|| "https://x.test/go".to_owned());
        let mail = renderer
            .mail(&Letter { url: url.clone(), about: Some("GitHub".into()), ..letter })
            .unwrap();
        for part in [mail.text, mail.html] {
            assert_eq!(part.contains("https://x.test/go"), url.is_some(), "{kind:?}");
            assert!(!part.contains("{$") && !mail.subject.contains("{$"), "{kind:?}: {part}");
        }
    }
}
