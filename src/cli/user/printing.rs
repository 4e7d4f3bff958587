//! Users on standard output.

use super::arguments::OutputFormat;
use crate::cli::output::{print, print_json};
use crate::cli::services::AdminServices;
use crate::domain::users::{Account, AccountView, MergeItem, MergePlan};

pub fn show(account: Account, format: &OutputFormat) -> anyhow::Result<()> {
    let view = AccountView::from(account);
    if format.json {
        return print_json(&view);
    }
    let email = view.email.zip(view.email_standing);
    let factors: Vec<&str> = view.second_factors.iter().map(Into::into).collect();
    let mut lines = vec![
        ("id", Some(view.id)),
        ("email", email.map(|(email, standing)| format!("{email} ({})", <&str>::from(standing)))),
        ("username", view.username),
        ("name", view.name),
        ("nickname", view.nickname),
        ("password", view.has_password.then(|| "set".into())),
        ("2nd factor", Some(factors.join(", ")).filter(|names| !names.is_empty())),
        ("roles", Some(view.roles.join(", "))),
        ("aliases", Some(view.aliases.join(", ")).filter(|ids| !ids.is_empty())),
        ("disabled", view.disabled.then(|| "yes".into())),
        ("reason", view.disabled_reason),
        ("until", view.disabled_until),
        ("delete at", view.delete_at),
        ("created", Some(format!("{} ({})", view.created_at, <&str>::from(view.origin)))),
        ("signed in", Some(view.last_sign_in_at.unwrap_or("never".into()))),
    ];
    lines.extend(
        view.claims.iter().map(|(name, value)| ("claim", Some(format!("{name} = {value}")))),
    );
    lines.extend(view.identities.iter().map(|identity| {
        (
            "identity",
            Some(format!(
                "{} {} ({})",
                identity.provider,
                identity.subject,
                identity.rule.as_str()
            )),
        )
    }));
    for (label, value) in lines {
        if let Some(value) = value {
            // A line break would let a value pass for further fields.
            print(format_args!("{label:10} {}", value.replace('\n', "\\n")))?;
        }
    }
    Ok(())
}

/// A page at a time, so that memory does not grow with the number of users.
pub async fn list(admin: &AdminServices, format: &OutputFormat) -> anyhow::Result<()> {
    let mut after = None;
    print(if format.json {
        "[".into()
    } else {
        format!("{:36}  {:32}  {:20}  ROLES", "ID", "EMAIL", "PROVIDERS")
    })?;
    loop {
        let page = admin.directory.users_after(after).await?;
        if page.is_empty() {
            break;
        }
        for account in page {
            let separator = if after.replace(account.user.key).is_some() { "," } else { " " };
            let view = AccountView::from(account);
            print(if format.json {
                format!("{separator}{}", serde_json::to_string(&view)?)
            } else {
                row(&view)
            })?;
        }
    }
    if format.json {
        print("]")?;
    }
    Ok(())
}

fn row(view: &AccountView) -> String {
    let providers: Vec<&str> =
        view.identities.iter().map(|identity| identity.provider.as_str()).collect();
    let email = view.email.as_deref().unwrap_or("-");
    format!("{:36}  {email:32}  {:20}  {}", view.id, providers.join(","), view.roles.join(","))
}

pub fn describe_plan(plan: &MergePlan) -> String {
    let line = |verb: &str, item: &MergeItem| {
        let words = [Some(item.kind.into()), item.provider.as_deref(), item.name.as_deref()];
        format!("{verb:8} {}\n", words.into_iter().flatten().collect::<Vec<_>>().join(" "))
    };
    plan.moves
        .iter()
        .map(|item| line("moves", item))
        .chain(plan.dropped.iter().map(|item| line("dropped", item)))
        .collect()
}
