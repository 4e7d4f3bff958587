use std::sync::Arc;

use anyhow::{Context, bail};
use serde_json::Value;

use super::WrongCall;
use super::output::{note, print, print_json};
use super::wiring::Braid;
use crate::config::Config;
use crate::domain::{Account, AccountView, Code, Email, Error, Standing};
use crate::flow::admin::{Admin, UserToAdd};
use crate::render::Messages;
use crate::support::{Secret, SystemClock};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Add a confirmed user
    Add(Add),
    /// List every user, oldest first
    List(Format),
    /// Show one user
    Show(Named),
    /// Stop a user from signing in, and end their sessions and tokens
    Disable(Named),
    /// Let a disabled user sign in again
    Enable(Named),
    /// Print a link that signs a user in once, within an hour
    LoginLink {
        /// An id, email address or username
        user: String,
        /// Also mail it to their verified address
        #[arg(long)]
        mail: bool,
        #[command(flatten)]
        format: Format,
    },
    /// Remove a user's authenticator app, passkeys and recovery codes, and sign them out
    ResetSecondFactor {
        /// An id, email address or username
        user: String,
    },
}

#[derive(clap::Args)]
pub struct Format {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct Named {
    /// An id, email address or username
    user: String,
    #[command(flatten)]
    format: Format,
}

#[derive(clap::Args)]
pub struct Add {
    email: Email,
    /// A role, beside the default ones
    #[arg(long = "role", value_name = "ROLE")]
    roles: Vec<String>,
    /// A custom claim whose value is text
    #[arg(long = "claim", value_name = "NAME=TEXT", value_parser = text_claim)]
    text_claims: Vec<(String, Value)>,
    /// A custom claim whose value is any JSON
    #[arg(long = "claim-json", value_name = "NAME=JSON", value_parser = json_claim)]
    json_claims: Vec<(String, Value)>,
    /// Read their password from the first line of standard input
    #[arg(long)]
    password_stdin: bool,
    #[command(flatten)]
    format: Format,
}

fn text_claim(pair: &str) -> Result<(String, Value), String> {
    let (name, text) = pair.split_once('=').ok_or("write NAME=VALUE")?;
    Ok((name.to_owned(), text.into()))
}

fn json_claim(pair: &str) -> Result<(String, Value), String> {
    let (name, json) = pair.split_once('=').ok_or("write NAME=JSON")?;
    let value = serde_json::from_str(json)
        .map_err(|error| format!("not JSON ({error}); for text use --claim"))?;
    Ok((name.to_owned(), value))
}

pub async fn run(command: Command, config: Config) -> anyhow::Result<()> {
    let braid = Braid::open(config, Arc::new(SystemClock)).await?;
    let admin = braid.admin()?;
    let done = match command {
        Command::Add(arguments) => add(&admin, arguments, &braid.renderer.messages).await,
        Command::LoginLink { user, mail, format } => login_link(&admin, &user, mail, &format).await,
        Command::ResetSecondFactor { user } => reset_second_factor(&admin, &user).await,
        Command::List(format) => list(&admin, &format).await,
        Command::Show(Named { user, format }) => {
            find(&admin, &user).await.and_then(|account| show(account, &format))
        }
        Command::Disable(named) => set_disabled(&admin, named, true).await,
        Command::Enable(named) => set_disabled(&admin, named, false).await,
    };
    braid.close().await;
    done
}

async fn find(admin: &Admin, name: &str) -> anyhow::Result<Account> {
    admin
        .find_user(name)
        .await?
        .with_context(|| format!("no user has the id, address or username {name:?}"))
}

async fn add(admin: &Admin, arguments: Add, messages: &Messages) -> anyhow::Result<()> {
    let password = arguments.password_stdin.then(read_password).transpose()?;
    let mut user = UserToAdd {
        email: arguments.email,
        roles: arguments.roles,
        claims: Default::default(),
        password,
    };
    for (name, value) in arguments.text_claims.into_iter().chain(arguments.json_claims) {
        if user.claims.insert(name.clone(), value).is_some() {
            bail!(WrongCall(format!(
                "the claim {name:?} is given twice; for a list use --claim-json"
            )));
        }
    }
    match admin.add_user(&user).await {
        Ok(account) => show(account, &arguments.format),
        Err(Error::Refused(Code::EmailTaken)) => {
            bail!("a user already has the address {}", user.email)
        }
        Err(Error::Invalid(fields)) => {
            let sentences = fields.iter().map(|wrong| {
                let sentence = messages.for_field("en", wrong);
                format!("{:?}: {}", wrong.field, sentence.unwrap_or_default())
            });
            bail!(WrongCall(sentences.collect::<Vec<_>>().join("\n")))
        }
        Err(Error::Refused(Code::PasswordsOff)) => {
            bail!(WrongCall("accounts.passwords is false".into()))
        }
        Err(other) => Err(other.into()),
    }
}

/// Only the line's end is dropped: spaces are part of a password.
fn read_password() -> anyhow::Result<Secret> {
    let line = std::io::stdin().lines().next().transpose().context("cannot read the password")?;
    Ok(Secret::new(line.unwrap_or_default().trim_start_matches('\u{FEFF}')))
}

async fn login_link(admin: &Admin, name: &str, mail: bool, format: &Format) -> anyhow::Result<()> {
    let account = find(admin, name).await?;
    if account.primary_email().is_some_and(|own| own.standing != Standing::Verified) {
        note(
            "note: this account never verified its address, so someone else may have made it, and can still \
            get in; `braid user show` lists its ways in",
        );
    }
    match admin.login_link(account.user.key, mail).await {
        Ok(url) if format.json => print_json(&serde_json::json!({ "url": url })),
        Ok(url) => Ok(print(url)?),
        Err(Error::Refused(Code::LockedOut)) => bail!("this user is disabled"),
        Err(Error::Refused(Code::MailOff)) => {
            bail!(WrongCall("--mail needs mail.url to be set".into()))
        }
        Err(Error::Refused(Code::EmailRequired)) => {
            bail!("this user has no verified address; leave out --mail")
        }
        Err(other) => Err(other.into()),
    }
}

async fn set_disabled(admin: &Admin, named: Named, disabled: bool) -> anyhow::Result<()> {
    let user = find(admin, &named.user).await?.user.key;
    show(admin.set_disabled(user, disabled).await?, &named.format)
}

async fn reset_second_factor(admin: &Admin, name: &str) -> anyhow::Result<()> {
    note(match admin.reset_second_factors(find(admin, name).await?.user.key).await? {
        true => {
            "removed their second factors; if a passkey was their only way in, give them a `braid user login-link`"
        }
        false => "they have no second factor; nothing has changed",
    });
    Ok(())
}

fn show(account: Account, format: &Format) -> anyhow::Result<()> {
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
        ("disabled", view.disabled.then(|| "yes".into())),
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
            print(format_args!("{label:10} {value}"))?;
        }
    }
    Ok(())
}

/// A page at a time, so that memory does not grow with the number of users.
async fn list(admin: &Admin, format: &Format) -> anyhow::Result<()> {
    let mut after = None;
    print(if format.json {
        "[".into()
    } else {
        format!("{:36}  {:32}  {:20}  ROLES", "ID", "EMAIL", "PROVIDERS")
    })?;
    loop {
        let page = admin.users_after(after).await?;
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
