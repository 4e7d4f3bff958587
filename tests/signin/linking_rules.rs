use braid::domain::ErrorCode;
use braid::domain::connections::ExternalProfile;
use braid::domain::signin::Purpose;
use braid::domain::signin::linking::Outcome::*;
use braid::domain::signin::linking::{
    EmailOwner, LinkingMode, LinkingPolicy, MatchedUsers, MissingEmail, Outcome, Rule, decide,
};
use braid::domain::users::Standing::*;
use braid::domain::users::{Origin, Standing, UserKey};

use super::fixtures::{external_profile, user};

struct Case {
    external: ExternalProfile,
    known: MatchedUsers,
    purpose: Purpose,
    policy: LinkingPolicy,
}

fn arriving(standing: impl Into<Option<Standing>>) -> Case {
    Case {
        external: external_profile(standing.into()),
        known: MatchedUsers::default(),
        purpose: Purpose::SignIn,
        policy: LinkingPolicy { can_mail: true, ..LinkingPolicy::default() },
    }
}

impl Case {
    fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    /// The address belongs to user 1, who has signed in through another provider.
    fn meeting(self, standing: Standing) -> Self {
        let authorities = vec!["elsewhere".into()];
        let owner = EmailOwner {
            disconnected: Vec::new(),
            user: user(1),
            standing,
            authorities,
            has_credential: false,
        };
        self.with(|case| case.known.email_owner = Some(owner))
    }

    fn owner(self, change: impl FnOnce(&mut EmailOwner)) -> Self {
        self.with(|case| change(case.known.email_owner.as_mut().unwrap()))
    }

    fn unused(self, origin: Origin) -> Self {
        self.owner(|owner| {
            owner.user.origin = origin;
            owner.user.last_sign_in_at = None;
            owner.authorities.clear();
            owner.has_credential = origin == Origin::Registration;
        })
    }

    fn identity_of(self, key: i64) -> Self {
        self.with(|case| case.known.identity_owner = Some(user(key)))
    }

    fn connected_by(self, key: i64) -> Self {
        self.with(|case| {
            case.purpose = Purpose::Connect { user: UserKey(key), sid: "sid".into() };
            case.known.named = Some(user(key));
        })
    }

    fn by_mailed_code(self) -> Self {
        self.with(|case| case.external.identity = None)
    }

    fn policy(self, change: impl FnOnce(&mut LinkingPolicy)) -> Self {
        self.with(|case| change(&mut case.policy))
    }

    #[track_caller]
    fn gives(&self, rule: Rule, outcome: Outcome, key: Option<i64>) {
        let decision = decide(&self.external, &self.known, &self.purpose, &self.policy);
        let landed = decision.user.map(|user| user.key.0);
        assert_eq!((decision.rule, decision.outcome, landed), (rule, outcome, key));
    }
}

#[test]
fn connect_links_whatever_the_address() {
    for case in
        [arriving(None), arriving(Verified).meeting(Verified), arriving(None).identity_of(2)]
    {
        case.connected_by(2).gives(Rule::Connect, Link, Some(2));
    }
    let user_is_gone = arriving(Verified).connected_by(2).with(|case| case.known.named = None);
    user_is_gone.gives(Rule::Connect, Refuse(ErrorCode::LinkFailed), None);
}

#[test]
fn connect_other_offers_a_merge() {
    arriving(None).identity_of(3).connected_by(2).gives(Rule::ConnectOther, OfferMerge, Some(3));
}

#[test]
fn known_signs_in_whatever_the_address_now_says() {
    for case in [arriving(None), arriving(Unverified), arriving(Verified).meeting(Verified)] {
        case.identity_of(2).policy(|p| p.signup_closed = true).gives(Rule::Known, SignIn, Some(2));
    }
}

#[test]
fn known_takes_a_mailed_code_only_to_a_verified_address() {
    arriving(Verified).by_mailed_code().meeting(Verified).gives(Rule::Known, SignIn, Some(1));
    arriving(Verified).by_mailed_code().meeting(Likely).gives(Rule::NeedsProof, Prove, Some(1));
}

#[test]
fn no_address_follows_the_setting_and_ignores_who_has_the_address() {
    for (setting, can_mail, outcome) in [
        (MissingEmail::Ask, true, AskEmail),
        (MissingEmail::Ask, false, Refuse(ErrorCode::EmailRequired)),
        (MissingEmail::Allow, true, Create),
        (MissingEmail::Refuse, true, Refuse(ErrorCode::EmailRequired)),
    ] {
        for case in [arriving(None), arriving(Unverified), arriving(Unverified).meeting(Verified)] {
            let case = case.policy(|p| (p.missing_email, p.can_mail) = (setting, can_mail));
            case.gives(Rule::NoAddress, outcome, None);
        }
    }
}

#[test]
fn no_address_always_asks_someone_who_comes_by_mail() {
    let case = arriving(None).by_mailed_code().policy(|p| p.missing_email = MissingEmail::Allow);
    case.gives(Rule::NoAddress, AskEmail, None);
}

#[test]
fn new_creates() {
    arriving(Verified).gives(Rule::New, Create, None);
    arriving(Likely).gives(Rule::New, Create, None);
}

#[test]
fn closed_sign_up_and_allowed_domains_stop_every_creation_and_nothing_else() {
    let closed = Refuse(ErrorCode::SignupClosed);
    let only =
        |domain: &'static str| move |p: &mut LinkingPolicy| p.allowed_domains = vec![domain.into()];
    let close = |p: &mut LinkingPolicy| p.signup_closed = true;
    arriving(Verified).policy(close).gives(Rule::New, closed, None);
    arriving(Verified).policy(only("other.example")).gives(Rule::New, closed, None);
    arriving(Verified).policy(only("example.com")).gives(Rule::New, Create, None);
    let unproved = arriving(Unverified).policy(|p| p.missing_email = MissingEmail::Allow);
    unproved.policy(only("example.com")).gives(Rule::NoAddress, closed, None);
    arriving(Verified).meeting(Verified).policy(close).gives(Rule::BothVerified, Link, Some(1));
    let abandoned = arriving(Verified).meeting(Unverified).unused(Origin::Registration);
    abandoned.policy(close).gives(Rule::Abandoned, Claim, Some(1));
}

#[test]
fn prepared_links_once_the_mailbox_is_shown() {
    for origin in [Origin::Admin, Origin::Import] {
        let prepared = |standing| arriving(standing).meeting(Unverified).unused(origin);
        prepared(Verified).policy(|p| p.mode = LinkingMode::Never).gives(
            Rule::Prepared,
            Link,
            Some(1),
        );
        prepared(Likely).gives(Rule::Prepared, AskEmail, Some(1));
        let no_mail = prepared(Likely).policy(|p| p.can_mail = false);
        no_mail.gives(Rule::Prepared, Refuse(ErrorCode::EmailRequired), Some(1));
        for used in [
            prepared(Verified).owner(|owner| owner.has_credential = true),
            prepared(Verified).owner(|owner| owner.authorities.push("elsewhere".into())),
            prepared(Verified)
                .owner(|owner| owner.user.last_sign_in_at = Some(owner.user.created_at)),
        ] {
            used.gives(Rule::NeedsProof, Prove, Some(1));
        }
    }
}

#[test]
fn abandoned_is_claimed_once_the_mailbox_is_shown() {
    let registered = |mine, theirs| arriving(mine).meeting(theirs).unused(Origin::Registration);
    registered(Verified, Unverified).gives(Rule::Abandoned, Claim, Some(1));
    registered(Likely, Unverified).gives(Rule::Abandoned, AskEmail, Some(1));
    registered(Verified, Verified).gives(Rule::BothVerified, Link, Some(1));
    let used = registered(Verified, Unverified)
        .owner(|owner| owner.user.last_sign_in_at = Some(owner.user.created_at));
    used.gives(Rule::NeedsProof, Prove, Some(1));
}

#[test]
fn never_refuses_only_where_the_account_holds_the_mailbox() {
    let never = |theirs| arriving(Verified).meeting(theirs).policy(|p| p.mode = LinkingMode::Never);
    never(Verified).gives(Rule::Never, Refuse(ErrorCode::AccountExists), Some(1));
    never(Likely).gives(Rule::NeedsProof, Prove, Some(1));
}

#[test]
fn other_subject_needs_proof_however_verified() {
    let reissued =
        arriving(Verified).meeting(Verified).owner(|o| o.authorities.push("here".into()));
    reissued.gives(Rule::OtherSubject, Prove, Some(1));
}

#[test]
fn both_verified_is_the_only_pair_that_links_unasked() {
    for mine in [Likely, Verified] {
        for theirs in [Unverified, Likely, Verified] {
            let case = arriving(mine).meeting(theirs);
            match (mine, theirs) {
                (Verified, Verified) => case.gives(Rule::BothVerified, Link, Some(1)),
                _ => case.gives(Rule::NeedsProof, Prove, Some(1)),
            }
            case.policy(|p| p.mode = LinkingMode::Proof).gives(Rule::NeedsProof, Prove, Some(1));
        }
    }
}

#[test]
fn a_disabled_account_locks_out_under_every_rule() {
    let disable = |case: &mut Case| {
        let MatchedUsers { identity_owner, email_owner, named, .. } = &mut case.known;
        let email_owner = email_owner.as_mut().map(|owner| &mut owner.user);
        for user in identity_owner.iter_mut().chain(email_owner).chain(named) {
            user.disabled = true;
        }
    };
    for (case, rule) in [
        (arriving(None).connected_by(1), Rule::Connect),
        (arriving(None).identity_of(1), Rule::Known),
        (arriving(Verified).meeting(Verified).unused(Origin::Admin), Rule::Prepared),
        (arriving(Verified).meeting(Unverified).unused(Origin::Registration), Rule::Abandoned),
        (arriving(Verified).meeting(Verified), Rule::BothVerified),
        (arriving(Likely).meeting(Verified), Rule::NeedsProof),
    ] {
        case.with(disable).gives(rule, Refuse(ErrorCode::LockedOut), Some(1));
    }
}
