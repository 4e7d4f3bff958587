//! Reading the mail that Braid has sent.

use std::path::Path;

use mail_parser::MessageParser;

/// A sent mail, decoded by an independent parser.
pub struct Mail {
    pub to: String,
    pub subject: String,
    pub text: String,
    pub html: String,
}

impl Mail {
    pub fn take_all(folder: &Path) -> Vec<Self> {
        let paths =
            std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
        paths
            .filter(|path| path.extension().is_some_and(|ending| ending == "eml"))
            .map(|path| Self::take(&path))
            .collect()
    }

    fn take(path: &Path) -> Self {
        let bytes = std::fs::read(path).unwrap();
        std::fs::remove_file(path).unwrap();
        let mail = MessageParser::default().parse(&bytes).unwrap();
        Self {
            to: mail.to().unwrap().first().unwrap().address().unwrap().into(),
            subject: mail.subject().unwrap().into(),
            text: mail.body_text(0).unwrap().into(),
            html: mail.body_html(0).unwrap().into(),
        }
    }

    /// The first link, which must be the same in the text and HTML parts.
    pub fn link(&self) -> String {
        let link = self.text.split_whitespace().find(|word| word.contains("://")).unwrap();
        let in_html = self.html.split("href=\"").nth(1).unwrap().split('"').next().unwrap();
        assert_eq!(in_html.replace("&amp;", "&"), link);
        link.into()
    }

    pub fn code(&self) -> String {
        let code = self
            .text
            .split(|c: char| !c.is_ascii_digit())
            .find(|digits| digits.len() == 6)
            .unwrap();
        assert!(self.html.contains(&format!(">{code}<")));
        code.into()
    }
}
