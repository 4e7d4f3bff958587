//! The admin API, as tests call it.

use braid::domain::Actor;
use braid::flow::admin::UserToAdd;

use super::{Browser, Page, Value, World, json};

pub const ROOT: &str = "root@example.net";

impl World {
    /// Adds an admin, and returns a browser in which they are signed in.
    pub async fn admin(&self) -> Browser {
        let user = UserToAdd {
            roles: vec!["braid:admin".into()],
            ..UserToAdd::new(ROOT.parse().unwrap())
        };
        self.braid.admin().user_admin.add_user(&user, &Actor::Command).await.unwrap();
        self.by_link(ROOT).await
    }

    /// A new browser, signed in as `user` through a login link such as an admin creates.
    pub async fn by_link(&self, user: &str) -> Browser {
        self.browser().get(&self.login_link(user).await).await.click("Continue").await.browser
    }
}

impl Browser {
    /// Calls the admin API. `route` is a method and a path below `/api/admin`.
    pub async fn call(&self, route: &str, body: Value) -> Page {
        let (method, path) = route.split_once(' ').unwrap();
        let body = (method != "GET").then(|| ("application/json", body.to_string()));
        self.send(method.parse().unwrap(), &format!("/api/admin{path}"), body).await
    }

    pub async fn read(&self, path: &str) -> Value {
        self.call(&format!("GET {path}"), json!({})).await.expect(200).json()
    }

    pub async fn change(&self, user: &str, change: Value) -> Page {
        self.call(&format!("PATCH /users/{user}"), change).await
    }

    pub async fn merge(&self, loser: &str, winner: &str) -> Page {
        self.call("POST /merges", json!({ "loser": loser, "winner": winner })).await
    }

    pub async fn unmerge(&self, loser: &str) -> Page {
        self.call(&format!("DELETE /merges/{loser}"), json!({})).await
    }

    pub async fn id(&self) -> String {
        self.me().await["id"].as_str().unwrap().to_owned()
    }

    /// Connects a provider from the account page, and returns the page that the callback leads to.
    pub async fn connect(&self, provider: &str, person: &str) -> Page {
        self.get(&format!("/account/connect/{provider}"))
            .await
            .click("Continue with")
            .await
            .choose(person)
            .await
    }
}

impl Page {
    #[track_caller]
    pub fn expect_invalid(&self, field: &str, code: &str) {
        self.expect_problem(400, "invalid_request");
        let error = &self.json()["errors"][0];
        assert_eq!((&error["field"], &error["code"]), (&json!(field), &json!(code)));
        assert!(error["detail"].is_string());
    }
}

/// One field of each item of a list.
pub fn pluck(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}
