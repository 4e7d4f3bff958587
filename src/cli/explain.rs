use std::sync::Arc;

use serde_json::json;

use super::WrongCall;
use super::output::{print, print_json};
use super::wiring::Braid;
use crate::config::Config;
use crate::domain::linking::{Decision, Outcome};
use crate::domain::{Address, Arrival, Email, Profile, ProviderIdentity, Standing};
use crate::support::SystemClock;

#[derive(clap::Args)]
pub struct Arguments {
    /// The provider's id in providers.toml
    #[arg(long, value_name = "ID")]
    provider: String,
    /// The person's id at that provider
    #[arg(long, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    subject: String,
    /// The address that the provider gives
    #[arg(long)]
    email: Option<Email>,
    /// How far that address can be trusted
    #[arg(long, default_value = "verified", value_parser = ["verified", "likely", "unverified"])]
    standing: String,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub async fn run(arguments: Arguments, config: Config) -> anyhow::Result<()> {
    let arrival = arrival(&arguments, &config)?;
    let braid = Braid::open(config, Arc::new(SystemClock)).await?;
    let decision = braid.admin()?.explain(&arrival).await;
    braid.close().await;

    let Decision { rule, outcome, user } = decision?;
    let (outcome_name, user_id): (&str, _) = (outcome.into(), user.map(|user| user.id));
    let (code, reason) = match outcome {
        Outcome::Refuse(code) => {
            (Some(code), format!("{} Refused with {}.", rule.reason(), code.as_str()))
        }
        _ => (None, rule.reason().to_owned()),
    };
    if arguments.json {
        return print_json(&json!({
            "outcome": outcome_name,
            "rule": rule,
            "userId": user_id,
            "reason": reason,
            "code": code,
        }));
    }
    let user_id = user_id.as_deref().unwrap_or("none");
    Ok(print(format_args!(
        "outcome  {outcome_name}\nrule     {}\nuser     {user_id}\nreason   {reason}",
        rule.as_str()
    ))?)
}

fn arrival(arguments: &Arguments, config: &Config) -> anyhow::Result<Arrival> {
    let Some(provider) =
        config.providers.iter().find(|p| p.id.eq_ignore_ascii_case(&arguments.provider))
    else {
        let ids: Vec<&str> = config.providers.iter().map(|provider| provider.id.as_str()).collect();
        let wrong = &arguments.provider;
        let left_out =
            config.notices.iter().find(|notice| notice.starts_with(&format!("provider {wrong} ")));
        let unknown = || format!("there is no provider {wrong:?}; those set up are {ids:?}");
        return Err(WrongCall(left_out.cloned().unwrap_or_else(unknown)).into());
    };
    let standing: Standing = arguments.standing.parse()?;
    Ok(Arrival {
        identity: Some(ProviderIdentity {
            provider: provider.id.clone(),
            authority: provider.authority.clone(),
            subject: arguments.subject.clone(),
        }),
        profile: Profile::default(),
        other_addresses: Vec::new(),
        entitlements: Default::default(),
        address: arguments.email.clone().map(|email| Address { email, standing }),
    })
}
