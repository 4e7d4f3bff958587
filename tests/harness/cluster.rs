//! Real servers for the tests of several nodes and of outages.

use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

use super::program::signal;
use super::{APP, APPS, Browser, Folder, OAuthClient, Program, SECOND, Value, providers_toml};

const MAKE_CERTIFICATE: &str = "openssl req -x509 -newkey rsa:2048 -nodes -keyout tls.key -out tls.pem -subj /CN=test \
    -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";

/// A server process that one test owns. It can be stopped, suspended and restarted on the same
/// port.
pub struct Daemon {
    command: Command,
    pub port: u16,
    child: Option<Child>,
}

/// A port below the ephemeral range, so that it is still free when a stopped server restarts.
fn free_port() -> u16 {
    std::iter::repeat_with(|| fastrand::u16(12_000..30_000))
        .find(|port| TcpListener::bind(("127.0.0.1", *port)).is_ok())
        .unwrap()
}

fn shell(folder: &Folder, script: &str) -> Command {
    let mut command = Command::new("bash");
    command
        .args(["-c", script])
        .current_dir(folder.path())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    command
}

impl Daemon {
    fn new(mut command: Command, port: u16) -> Self {
        command.env("PORT", port.to_string());
        let mut daemon = Self { command, port, child: None };
        daemon.start();
        daemon
    }

    pub fn redis(folder: &Folder) -> Self {
        let script = "exec redis-server --bind 127.0.0.1 --port $PORT --save '' --dbfilename $PORT.rdb \
            --repl-diskless-sync-delay 0";
        Self::new(shell(folder, script), free_port())
    }

    /// Restarts PostgreSQL with a self-signed certificate, `pg/server.crt`, for this IP address.
    pub fn offer_tls(&mut self, folder: &Folder, address: &str) {
        let script = format!(
            "set -e; cd pg; {}; mv tls.key server.key; mv tls.pem server.crt
            chown --reference=. server.*; echo 'ssl = on' >> postgresql.conf",
            MAKE_CERTIFICATE.replace("127.0.0.1", address)
        );
        self.stop();
        assert!(shell(folder, &script).status().unwrap().success());
        self.start();
    }

    pub fn postgres(folder: &Folder) -> Self {
        let mut command = shell(
            folder,
            "PATH=$PATH:$(ls -d /usr/lib/postgresql/*/bin | tail -1)
            [ -d pg ] || initdb -A trust -U postgres -E UTF8 --no-sync -D pg
            exec postgres -D pg -h 127.0.0.1 -p $PORT -k . -c fsync=off",
        );
        // PostgreSQL refuses to run as root.
        if folder.path().metadata().unwrap().uid() == 0 {
            assert!(shell(folder, "chown postgres .").status().unwrap().success());
            command.uid(folder.path().metadata().unwrap().uid());
        }
        Self::new(command, free_port())
    }

    pub fn start(&mut self) {
        let child = self.child.insert(self.command.spawn().unwrap());
        while TcpStream::connect(("127.0.0.1", self.port)).is_err() {
            assert!(child.try_wait().unwrap().is_none(), "{:?} has ended", self.command);
            std::thread::sleep(SECOND / 50);
        }
    }

    /// Signals the server and its child processes. `STOP` suspends them, and `CONT` resumes them.
    pub fn signal(&self, name: &str) {
        let Some(id) = self.child.as_ref().map(Child::id) else { return };
        signal(name, &id.to_string());
        if let Ok(children) = std::fs::read_to_string(format!("/proc/{id}/task/{id}/children"))
            && !children.is_empty()
        {
            signal(name, &children);
        }
    }

    pub fn stop(&mut self) {
        self.signal("CONT");
        if let Some(mut child) = self.child.take() {
            signal("INT", &child.id().to_string());
            child.wait().unwrap();
        }
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Three nodes behind nginx, round-robin and under a path prefix. They share PostgreSQL, and a
/// Redis with TLS and a password.
pub struct Cluster {
    pub url: String,
    pub nodes: Vec<Program>,
    pub postgres: Daemon,
    pub redis: Daemon,
    pub smtp: Daemon,
    pub provider: Daemon,
    pub mailbox: String,
    _nginx: Daemon,
    pub folder: Folder,
}

impl Cluster {
    pub fn start() -> Self {
        let mut folder = Folder::new();
        let daemon = |script: &str| Daemon::new(shell(&folder, script), free_port());
        assert!(shell(&folder, MAKE_CERTIFICATE).status().unwrap().success());
        let postgres = Daemon::postgres(&folder);
        let front = free_port();
        let mailbox = format!("127.0.0.1:{}", free_port());
        let redis = daemon(
            "exec redis-server --bind 127.0.0.1 --port 0 --tls-port $PORT --tls-cert-file tls.pem --tls-key-file tls.key \
            --tls-auth-clients no --requirepass s3cret --save ''",
        );
        let smtp = daemon(&format!(
            "exec mailpit --smtp 127.0.0.1:$PORT --listen {mailbox} --database mail.db --disable-version-check --smtp-disable-rdns"
        ));
        let provider =
            daemon(&format!("exec '{}' sandbox --port $PORT", env!("CARGO_BIN_EXE_braid")));
        let url = format!("http://127.0.0.1:{front}/id");
        folder.write(
            "providers.toml",
            providers_toml(&format!("http://127.0.0.1:{}", provider.port), ""),
        );
        folder.write("braid.toml", format!(
            "server = {{ listen = '127.0.0.1:0', public_url = '{url}', trusted_proxies = ['127.0.0.1'] }}
            database.url = 'postgres://postgres@127.0.0.1:{}/postgres'
            state.url = 'rediss://:s3cret@127.0.0.1:{}'
            mail = {{ url = 'smtp://127.0.0.1:{}', from = 'no-reply@braid.test' }}
            rate_limits = {{ mails = 5, passwords = 10000 }}
            apps.web.redirect_uris = ['{APP}']{APPS}",
            postgres.port, redis.port, smtp.port
        ));
        folder.set("BRAID_SECRET", &"s".repeat(32)).set("SSL_CERT_FILE", "tls.pem");
        let mut nodes: Vec<Program> = (0..3).map(|_| folder.spawn("serve")).collect();
        let servers: String = nodes
            .iter_mut()
            .map(|node| format!("server {};", node.line_after("listening on http://")))
            .collect();
        folder.write("nginx.conf", format!(
            "daemon off; master_process off; pid nginx.pid; events {{}}
            http {{
                log_format nodes $upstream_addr; access_log nodes.log nodes;
                upstream braid {{ {servers} }}
                server {{
                    listen 127.0.0.1:{front};
                    location /id/ {{ proxy_pass http://braid; proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for; }}
                }}
            }}"
        ));
        let _nginx =
            Daemon::new(shell(&folder, "exec nginx -p . -c nginx.conf -e nginx.log"), front);
        Self { url, nodes, postgres, redis, smtp, provider, mailbox, _nginx, folder }
    }

    pub fn browser(&self) -> Browser {
        Browser::at(&self.url)
    }

    pub fn app(&self, id: &'static str) -> OAuthClient {
        OAuthClient { id, http: self.browser() }
    }

    /// Waits for a mail to this email, and returns the text of the latest.
    pub async fn mail_to(&self, address: &str) -> String {
        let read = async |path: &str| -> Value {
            self.browser().get(&format!("http://{}/api/v1/{path}", self.mailbox)).await.json()
        };
        let latest = async || {
            read(&format!("search?query=to:{address}")).await["messages"][0]["ID"]
                .as_str()
                .map(String::from)
        };
        super::eventually("the mail came", async || latest().await.is_some()).await;
        read(&format!("message/{}", latest().await.unwrap())).await["Text"]
            .as_str()
            .unwrap()
            .to_owned()
    }
}
