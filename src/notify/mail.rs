//! Sends email messages over SMTP, or writes them to a folder.

use std::time::Duration;

use anyhow::{Context, anyhow, ensure};
use lettre::message::header::{HeaderName, HeaderValue};
use lettre::message::{Mailbox, MultiPart};
use lettre::transport::smtp::authentication::Credentials;
use lettre::transport::smtp::client::{Certificate, Tls, TlsParameters};
use lettre::{Address, AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor};

use crate::config::{ConfigError, Mail, MailTransport, Smtp, SmtpSecurity};
use crate::domain::users::Email;
use crate::render::RenderedMail;
use crate::support::random;

/// Bounds the whole SMTP exchange, because lettre's own timeout covers only connecting.
pub const SEND_TIMEOUT: Duration = Duration::from_secs(20);
const STARTTLS_ADVICE: &str = ". The server must offer STARTTLS, with a valid certificate for its host name. \
    For a private certificate authority, set mail.ca_file. To send unencrypted, end mail.url with ?tls=none";
/// "TLS not available", in RFC 3207.
const TLS_DECLINED: u16 = 454;

pub struct Mailer {
    from: Mailbox,
    transport: Transport,
}

enum Transport {
    Smtp(Box<AsyncSmtpTransport<Tokio1Executor>>, SmtpSecurity),
    Folder(std::path::PathBuf),
}

impl Mailer {
    pub fn new(mail: &Mail) -> anyhow::Result<Self> {
        let transport = match &mail.transport {
            MailTransport::Smtp(smtp) => {
                Transport::Smtp(smtp_transport(smtp)?.into(), smtp.security)
            }
            MailTransport::Folder(folder) => Transport::Folder(folder.clone()),
        };
        Ok(Self {
            from: Mailbox::new(mail.from.name.clone(), to_lettre_address(&mail.from.email)?),
            transport,
        })
    }

    pub async fn send(&self, to: &Email, mail: RenderedMail) -> anyhow::Result<()> {
        let id = random::uuid();
        // This header stops automatic replies, such as holiday notices (RFC 3834).
        let auto_submitted = HeaderValue::new(
            HeaderName::new_from_ascii_str("Auto-Submitted"),
            "auto-generated".into(),
        );
        let message = Message::builder()
            .from(self.from.clone())
            .to(to_lettre_address(to)?.into())
            .subject(mail.subject)
            .message_id(Some(format!("<{id}@{}>", self.from.email.domain())))
            .raw_header(auto_submitted)
            .multipart(MultiPart::alternative_plain_html(mail.text, mail.html))?;
        match &self.transport {
            Transport::Smtp(smtp, security) => {
                with_timeout(smtp.send(message), *security).await?;
                Ok(())
            }
            Transport::Folder(folder) => {
                let path = folder.join(format!("{id}.eml"));
                let writing = tokio::task::spawn_blocking(move || {
                    write_atomically(&path, &message.formatted())
                });
                writing.await?.with_context(|| format!("cannot write to {}", folder.display()))
            }
        }
    }

    /// Connects and logs in, and sends nothing.
    pub async fn check(&self) -> anyhow::Result<String> {
        match &self.transport {
            Transport::Smtp(smtp, security) => {
                ensure!(
                    with_timeout(smtp.test_connection(), *security).await?,
                    "the mail server hung up"
                );
                Ok(format!("reached; mail comes from {}", self.from))
            }
            Transport::Folder(folder) => Ok(format!("written to {}, not sent", folder.display())),
        }
    }
}

fn to_lettre_address(email: &Email) -> anyhow::Result<Address> {
    ensure!(email.is_mailable(), "this address cannot be mailed");
    Ok(Address::new(email.local_part(), email.domain())?)
}

fn smtp_transport(smtp: &Smtp) -> anyhow::Result<AsyncSmtpTransport<Tokio1Executor>> {
    let tls = || {
        let mut parameters = TlsParameters::builder(smtp.host.clone());
        if let Some(pem) = &smtp.ca {
            let certificate = Certificate::from_pem(pem.as_bytes())
                .ok()
                .filter(|_| pem.contains("BEGIN CERTIFICATE"));
            let not_pem = || {
                ConfigError::new(
                    "mail.ca: this is not a PEM certificate; name its file with ca_file",
                )
            };
            parameters = parameters.add_root_certificate(certificate.ok_or_else(not_pem)?);
        }
        parameters.build().context("cannot set up TLS for mail")
    };
    let mut builder = AsyncSmtpTransport::<Tokio1Executor>::builder_dangerous(&smtp.host)
        .port(smtp.port)
        .tls(match smtp.security {
            SmtpSecurity::None => Tls::None,
            SmtpSecurity::StartTls => Tls::Required(tls()?),
            SmtpSecurity::Tls => Tls::Wrapper(tls()?),
        });
    if let Some((user, password)) = &smtp.login {
        builder = builder.credentials(Credentials::new(user.clone(), password.expose().to_owned()));
    }
    Ok(builder.build())
}

async fn with_timeout<T>(
    exchange: impl Future<Output = Result<T, lettre::transport::smtp::Error>>,
    security: SmtpSecurity,
) -> anyhow::Result<T> {
    let result = tokio::time::timeout(SEND_TIMEOUT, exchange).await;
    result.map_err(|_| anyhow!("the mail server did not answer in time"))?.map_err(|error| {
        let may_be_tls = error.status().is_none_or(|code| u16::from(code) == TLS_DECLINED);
        let is_starttls = security == SmtpSecurity::StartTls;
        anyhow!("{error}{}", if is_starttls && may_be_tls { STARTTLS_ADVICE } else { "" })
    })
}

/// A program that watches the folder never sees half a message. Only this user can read the file,
/// since its link signs someone in.
fn write_atomically(path: &std::path::Path, bytes: &[u8]) -> std::io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder)?;
    let gitignore = folder.join(".gitignore");
    if !gitignore.exists() {
        std::fs::write(
            gitignore,
            "# Mail from Braid, whose links sign people in.\n/*.eml\n/.tmp*\n",
        )?;
    }
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    std::io::Write::write_all(&mut file, bytes)?;
    file.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}
