//! Finds forms by following links, and sends them as a browser would.

use std::collections::{BTreeSet, VecDeque};
use std::sync::LazyLock;

use scraper::{ElementRef, Html, Selector};
use url::Url;

use crate::harness::*;

pub type Fields = Vec<(String, String)>;

/// One button of a form.
pub struct Form {
    /// The route and the button's text, which are the same each time that a scene is set up.
    pub label: String,
    pub url: String,
    pub page: Page,
    pub fields: Fields,
}

impl Form {
    pub fn value(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    /// Whether the form acts for the user who is signed in, and not on a sign-in or a link.
    pub fn is_for_signed_in_user(&self) -> bool {
        let route = route_of(&self.url);
        let has_own_proof = self.value("attempt").or(self.value("token")).is_some();
        !has_own_proof && !route.starts_with("/login") && !route.starts_with("/register")
    }

    pub async fn send(&self, browser: &Browser, fields: &Fields) -> Page {
        let fields: Vec<_> =
            fields.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
        browser.post(&self.url, &fields).await
    }
}

/// Returns the pattern of the route that serves this URL.
pub fn route_of(url: &str) -> String {
    let url = Url::parse(url).unwrap();
    let given: Vec<&str> = url.path().split('/').collect();
    let matches = |pattern: &String| {
        let own: Vec<&str> = pattern.split('/').collect();
        own.len() == given.len()
            && own.iter().zip(&given).all(|(own, given)| own == given || own.starts_with('<'))
    };
    static PATTERNS: LazyLock<Vec<String>> = LazyLock::new(|| {
        braid::web::all_routes().iter().map(|route| route.uri.path().to_owned()).collect()
    });
    PATTERNS
        .iter()
        .find(|pattern| matches(pattern))
        .unwrap_or_else(|| panic!("no route for {url}"))
        .clone()
}

fn all<'a>(within: ElementRef<'a>, css: &str) -> Vec<ElementRef<'a>> {
    within.select(&Selector::parse(css).unwrap()).collect()
}

fn field(input: ElementRef<'_>) -> Option<(String, String)> {
    let value = match (input.value().name(), input.attr("type")) {
        ("textarea", _) => input.text().collect(),
        ("select", _) => all(input, "[selected]")
            .first()
            .and_then(|option| option.attr("value"))
            .unwrap_or_default()
            .to_owned(),
        (_, Some("checkbox")) => {
            input.attr("checked").and(input.attr("value").or(Some("on")))?.to_owned()
        }
        _ => input.attr("value").unwrap_or_default().to_owned(),
    };
    Some((input.attr("name")?.to_owned(), value))
}

/// Returns the page's forms and links.
fn read(page: &Page) -> (Vec<Form>, Vec<String>) {
    let html = Html::parse_document(&page.body);
    let absolute =
        |target: &str| String::from(Url::parse(&page.url).unwrap().join(target).unwrap());
    let mut forms = Vec::new();
    for form in all(html.root_element(), "form[method=post]") {
        let url = absolute(form.attr("action").unwrap());
        for button in all(form, "button") {
            let fields: Fields = all(form, "input, textarea, select")
                .into_iter()
                .chain([button])
                .filter_map(field)
                .collect();
            let text = button.text().next().unwrap_or_default().trim();
            let action =
                fields.iter().find(|(name, _)| name == "action").map_or("", |(_, value)| value);
            let label = format!("{} {action} {text}", route_of(&url));
            forms.push(Form { label, url: url.clone(), page: page.clone(), fields });
        }
    }
    let links = all(html.root_element(), "a[href]")
        .into_iter()
        .map(|link| absolute(link.attr("href").unwrap()));
    (forms, links.collect())
}

/// Returns the forms of these pages and of every page that they link to, one page for each route.
pub async fn find_forms(start: &[Page]) -> Vec<Form> {
    let mut seen: BTreeSet<String> = start.iter().map(|page| route_of(&page.url)).collect();
    let mut pages: VecDeque<Page> = start.iter().cloned().collect();
    let mut found = Vec::new();
    while let Some(page) = pages.pop_front() {
        let (forms, links) = read(&page);
        found.extend(forms);
        for link in links.iter().filter(|link| link.starts_with(BRAID) && !link.contains("/api/")) {
            if seen.insert(route_of(link)) {
                let linked = page.browser.without_redirects().get(link).await;
                pages.extend(Some(linked).filter(|page| page.status == 200));
            }
        }
    }
    found
}
