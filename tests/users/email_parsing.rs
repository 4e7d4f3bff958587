use braid::domain::users::{Email, EmailError};

fn email(text: &str) -> Email {
    text.parse().unwrap()
}

#[test]
fn ascii_case_spaces_and_idna_are_folded() {
    assert_eq!(email(" Ada@Example.COM\n").canonical(), "ada@example.com");
    assert_eq!(email(" Ada@Example.COM\n").as_str(), "Ada@Example.COM");
    assert_eq!(email("ada@BÜCHER.example").canonical(), "ada@xn--bcher-kva.example");
    assert_eq!(email("ada@مثال.example").domain(), "xn--mgbh0fb.example");
}

#[test]
fn nothing_else_matches() {
    let mike = email("mike@work.example");
    for other in [
        "m.ike@work.example",
        "mike+a@work.example",
        "mıke@work.example",
        "mi\u{212A}e@work.example",
        "mike@wor\u{212A}.example",
        "mike@wo\u{AD}rk.example",
        "mike@work。example",
        "mike＠work.example",
        "ｍike@work.example",
        "\u{A0}mike@work.example",
    ] {
        assert_ne!(other.parse().ok(), Some(mike.clone()), "{other}");
    }
}

#[test]
fn what_is_no_address_is_refused() {
    for text in [
        "",
        "ada",
        "@example.com",
        "ada@",
        "ada@example",
        "ada@example.com.",
        "ada@a@example.com",
        "a da@example.com",
        "\"ada\"@example.com",
        "ada\0@example.com",
        "ada@example.com\r\nBcc: x",
        "Ada <ada@example.com>",
        "ada@[127.0.0.1]",
    ] {
        assert_eq!(text.parse::<Email>(), Err(EmailError::Malformed), "{text:?}");
    }
    let longest = format!("{}@example.com", "a".repeat(242));
    assert!(longest.parse::<Email>().is_ok());
    assert_eq!(format!("a{longest}").parse::<Email>(), Err(EmailError::TooLong));
}
