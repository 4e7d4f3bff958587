//! Finding and changing users, through the admin API and `braid user`.

use crate::harness::*;

/// The local part of each matching user's email, across all pages of results.
async fn search(admin: &Browser, query: &str) -> Vec<String> {
    let mut emails = Vec::new();
    let mut cursor = String::new();
    loop {
        let page = admin.read(&format!("/users?limit=2&{query}&cursor={cursor}")).await;
        emails.extend(
            page["items"]
                .as_array()
                .unwrap()
                .iter()
                .map(|user| user["email"].as_str().unwrap().split('@').next().unwrap().to_owned()),
        );
        let Some(next) = page["nextCursor"].as_str() else { return emails };
        cursor = next.to_owned();
    }
}

#[tokio::test]
async fn user_search_matches_the_start_of_any_word_without_duplicates_across_pages() {
    let world = World::start().await;
    let admin = world.admin().await;
    for (email, name) in [
        ("Ann.Lee@acme.test", "Ann Lee"),
        ("lee@acme.test", "Lee Leeds"),
        ("z_z@other.test", "Émile 100% Lee"),
    ] {
        admin
            .call("POST /users", json!({ "email": email, "name": name, "roles": ["staff"] }))
            .await
            .expect(201);
    }
    let ada = world.signed_in("google", "Ada").await;
    let bruno = world.signed_in("github", "Bruno").await.id().await;
    ada.connect("github", "Ada").await;
    admin
        .change("lee@acme.test", json!({ "disabled": true, "username": "Boss" }))
        .await
        .expect(200);
    for (query, expected) in [
        ("", "bruno ada z_z lee Ann.Lee root"),
        ("search=LEE", "Ann.Lee lee z_z"),
        ("search=lee+ann", "Ann.Lee"),
        ("search=ann.lee@", "Ann.Lee"),
        ("search=@acme", "Ann.Lee lee"),
        ("search=boss", "lee"),
        ("search=%C3%A9mi", "z_z"),
        ("search=100%25", "z_z"),
        ("search=%25", ""),
        ("search=_", ""),
        ("search=ee", ""),
        ("search=%27+OR+1=1", ""),
        (&format!("search={bruno}"), "bruno"),
        ("role=staff", "z_z lee Ann.Lee"),
        ("role=staff&disabled=false", "z_z Ann.Lee"),
        ("disabled=true", "lee"),
        ("disabled=true&search=ann", ""),
        ("provider=github", "bruno ada"),
        ("provider=google&role=user&search=example", "ada"),
    ] {
        assert_eq!(search(&admin, query).await.join(" "), expected, "{query}");
    }
    admin
        .change(ADA, json!({ "name": "Augusta King", "email": "king@new.test" }))
        .await
        .expect(200);
    admin.merge(&bruno, "z_z@other.test").await.expect(200);
    for (query, expected) in [
        ("search=marsh", ""),
        ("search=ada", ""),
        ("search=new", "king"),
        ("search=bruno", "z_z"),
        ("role=user&provider=github", "king z_z"),
        ("", "king z_z lee Ann.Lee root"),
    ] {
        assert_eq!(search(&admin, query).await.join(" "), expected, "{query}");
    }
    for (query, field, code) in [
        ("limit=201", "limit", "count"),
        ("cursor=x", "cursor", "cursor"),
        ("role=a%00", "role", "identifier"),
    ] {
        admin.call(&format!("GET /users?{query}"), json!({})).await.expect_invalid(field, code);
    }
    admin.call("GET /users/a%00", json!({})).await.expect_problem(404, "not_found");
}

#[tokio::test]
async fn a_bad_change_names_its_field_and_changes_nothing() {
    let world = World::start().await;
    let admin = world.admin().await;
    admin.change(ROOT, json!({ "username": "root" })).await.expect(200);
    world.signed_in("google", "Ada").await;
    let before = admin.read(&format!("/users/{ADA}")).await;
    for (mut change, field, code) in [
        (json!({ "username": "ROOT" }), "username", "taken"),
        (json!({ "email": "nonsense" }), "email", "email"),
        (json!({ "password": "short" }), "password", "too_short"),
        (json!({ "roles": [1] }), "roles", "not_list"),
        (json!({ "roles": ["braid:root"] }), "roles", "role"),
        (json!({ "claims": [] }), "claims", "json_object"),
        (json!({ "claims": { "Aliases": 1 } }), "Aliases", "reserved_claim"),
        (json!({ "claims": { "A": 1, "a": 2 } }), "A", "repeated"),
        (json!({ "claims": { "a": "\0" } }), "a", "claim_value"),
    ] {
        change["name"] = json!("Changed");
        admin.change(ADA, change.clone()).await.expect_invalid(field, code);
        change["email"] = change.get("email").cloned().unwrap_or(json!("new@example.com"));
        admin.call("POST /users", change).await.expect_invalid(field, code);
    }
    admin.change(ADA, json!({ "email": ROOT })).await.expect_problem(409, "email_taken");
    admin
        .call("POST /users", json!({ "email": "new@example.com", "invite": true }))
        .await
        .expect_problem(404, "mail_off");
    assert_eq!(
        (admin.read(&format!("/users/{ADA}")).await, world.count("users").await),
        (before, 2)
    );
}

#[tokio::test]
async fn roles_and_claims_from_an_admin_outlast_those_from_a_provider() {
    let world = World::with("", "{google}roles.staff.hd = ['example.com']\nroles.crew.hd = ['example.com']\nclaims.domain = 'hd'\n").await;
    let admin = world.admin().await;
    let ada = world.signed_in("google", "Ada").await;
    admin
        .change(ADA, json!({ "removeRoles": ["staff"] }))
        .await
        .expect_invalid("roles", "from_provider");
    admin
        .change(ADA, json!({ "claims": { "domain": null } }))
        .await
        .expect_invalid("domain", "from_provider");
    let user = admin
        .change(
            ADA,
            json!({ "roles": ["crew"], "addRoles": ["staff"], "claims": { "Domain": "x" } }),
        )
        .await
        .expect(200)
        .json();
    assert_eq!(user["roleSources"], json!({ "crew": "provider", "staff": "admin" }));
    world.reload("");
    let claims = ada.sign_in("google", "Ada").await.claims();
    assert_eq!(
        (&claims["roles"], &claims["Domain"], claims.get("domain")),
        (&json!(["staff"]), &json!("x"), None)
    );
}

#[tokio::test]
async fn an_admin_invites_resets_unlocks_and_signs_out() {
    let world = World::with_mail("").await;
    let admin = world.admin().await;
    let browser = world.browser();
    admin.call("POST /users", json!({ "email": ADA, "invite": true })).await.expect(201);
    let link = world.mail("invited").await.link();
    world.clock.advance(6 * DAY);
    browser.get(&link).await.click("Continue").await.expect_at("/account");
    world.browser().get(&link).await.expect(410);

    let act = async |route: &str, status| {
        admin.call(&route.replace("ADA", ADA), json!({})).await.expect(status);
    };
    act("POST /users/ADA/send-reset", 202).await;
    browser
        .get(&world.mail("Reset").await.link())
        .await
        .submit("Save password", &[("password", PASSWORD)])
        .await;
    for n in 0..10 {
        world.browser().log_in(ADA, &format!("wrong {n}")).await;
    }
    world.browser().log_in(ADA, PASSWORD).await.expect(429);
    assert_eq!(admin.read(&format!("/users/{ADA}")).await["wrongTries"], 10);
    act("POST /users/ADA/unlock", 204).await;
    let second = world.browser();
    let sid = second.log_in(ADA, PASSWORD).await.claims()["sid"].clone();

    act(&format!("DELETE /users/ADA/sessions/{}", sid.as_str().unwrap()), 204).await;
    assert!(second.me().await.is_null());
    let own_events = browser.get("/account/export").await.json()["events"].clone();
    assert_eq!(
        (&own_events[0]["kind"], &own_events[0]["ip"]),
        (&json!("session.ended"), &Value::Null)
    );
    act("DELETE /users/ADA/sessions", 204).await;
    assert!(browser.me().await.is_null());
}

#[test]
fn commands_set_merge_unmerge_and_delete() {
    let folder = Folder::new();
    let run = |command: &str| folder.run(&format!("user {command} --json"));
    let a = run("add a@x.test --name Ann --role staff --claim plan=free").json();
    let b = run("add b@x.test --username bo").json();
    let set = folder.run_with_input("user set a@x.test --name= --email c@x.test --remove-role staff --role boss --remove-claim plan --claim-json seats=3 --password-stdin --json", PASSWORD).json();
    assert_eq!(
        json!([set["name"], set["email"], set["roles"], set["claims"], set["hasPassword"]]),
        json!([null, "c@x.test", ["boss", "user"], { "seats": 3 }, true])
    );
    assert_has(&run("set bo --username a!").expect(2).err, "\"username\": Use only");

    assert_eq!(run("merge bo c@x.test").json()["aliases"], json!([b["id"]]));
    let old_id = b["id"].as_str().unwrap();
    assert_eq!(run(&format!("show {old_id}")).json()["id"], a["id"]);
    assert_has(&run(&format!("delete {old_id}")).expect(1).err, "merged into another");
    assert_has(&run("merge bo nobody").expect(1).err, "No user");
    assert_eq!(run("unmerge b@x.test").json(), json!({ "loser": b, "winner": set }));
    assert_has(&run("unmerge b@x.test").expect(1).err, "latest merge");
    assert_eq!(run("delete bo").json()["id"], b["id"]);
    assert_eq!(run("list").json(), json!([set]));
}

#[tokio::test]
async fn changing_email_and_password_together_notifies_the_right_emails() {
    let world = World::with_mail("").await;
    world.registered(ADA).await;
    world.mails().await;
    world
        .admin()
        .await
        .change(ADA, json!({ "email": "new@example.com", "password": OTHER_PASSWORD }))
        .await
        .expect(200);
    let mut recipients: Vec<_> = world
        .mails()
        .await
        .into_iter()
        .map(|mail| (mail.subject.contains("password"), mail.to))
        .collect();
    recipients.sort();
    assert_eq!(recipients, [(false, ADA.into()), (true, "new@example.com".into())]);
}

#[tokio::test]
async fn an_unproven_email_cannot_identify_the_user_who_gets_a_role() {
    let world = World::with("accounts.require_confirmed_email = false", "").await;
    let admin = world.admin().await;
    let likely = world.signed_in("facebook", "Ada").await;
    let promotion = json!({ "addRoles": ["braid:admin"] });
    admin.change(ADA, promotion.clone()).await.expect_problem(409, "unproven_name");
    for (loser, winner) in [(ADA, ROOT), (ROOT, ADA)] {
        admin.merge(loser, winner).await.expect_problem(409, "unproven_name");
    }
    admin.change(ADA, json!({ "addRoles": ["staff"] })).await.expect(200);
    admin.change(&likely.id().await, promotion).await.expect(200);

    let stranger = world.browser().register("chief@acme.example", PASSWORD).await.browser;
    for change in [json!({ "addRoles": ["staff"] }), json!({ "claims": { "tier": "gold" } })] {
        admin
            .change("chief@acme.example", change.clone())
            .await
            .expect_problem(409, "unproven_name");
        admin.change(&stranger.id().await, change).await.expect(200);
    }

    let rows = format!("email,verified,password_hash\nold@example.com,no,{}", imported::BCRYPT);
    world.folder.write("old.csv", rows);
    imported::import(&world, "csv old.csv");
    let staff = json!({ "addRoles": ["staff"] });
    admin.change("old@example.com", staff).await.expect_problem(409, "unproven_name");
}

#[tokio::test]
async fn a_deleted_users_id_does_not_find_whoever_takes_it_as_a_username() {
    let world = World::start().await;
    let admin = world.admin().await;
    let made_here = world.add_user("gone@example.com").await;
    world.add_user("imported@example.com").await;
    world.sql("UPDATE users SET id = '1042', origin = 'import' WHERE nickname = 'imported'").await;
    let squatter = world.signed_in("google", "Ada").await;
    for id in [made_here.as_str(), "1042"] {
        admin.call(&format!("DELETE /users/{id}"), json!({})).await.expect(204);
        squatter.update_profile(json!({ "username": id })).await.expect(200);
        admin.change(id, json!({ "addRoles": ["staff"] })).await.expect_problem(404, "not_found");
    }
}

#[tokio::test]
async fn deleting_an_account_keeps_admins_audit_events_without_personal_data() {
    let world = World::with("accounts.signup = 'closed'", "").await;
    let admin = world.admin().await;
    world.browser().sign_in("google", "Ada").await.expect_login_error("signup_closed");
    let id = world.add_user("old@example.com").await;
    let change = json!({ "email": ADA, "addRoles": ["staff"] });
    admin.change(&id, change).await.expect(200);
    admin.call(&format!("POST /users/{id}/login-link"), json!({})).await.expect(200);
    let ada = world.signed_in("google", "Ada").await;
    ada.get("/account/delete").await.click("Delete").await.expect_at("/login");

    let events = admin.read("/events").await["items"].clone();
    assert!(!events.to_string().contains("@example.com"), "{events}");
    let theirs: Value =
        events.as_array().unwrap().iter().filter(|event| event["userId"] == id).cloned().collect();
    let kinds =
        ["signin.link_made", "user.roles", "email.primary", "email.removed", "user.created"];
    assert_eq!(pluck(&theirs, "kind"), json!(kinds));
    assert_eq!(theirs[1]["detail"]["added"], json!(["staff"]));
    assert_eq!(theirs[1]["actor"], admin.id().await);
    admin.get("/admin/audit").await.expect(200);
}
