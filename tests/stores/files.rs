//! The permissions of SQLite's files, keeping them out of git, and a database that is lost.

use std::fs;
use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::harness::*;

const FILES: [&str; 5] = ["braid.db", "braid.db-wal", "braid.db-shm", "braid.lock", "master.key"];

fn serve(folder: &Folder) -> Program {
    let mut program = folder.clone().set("BRAID_SERVER__LISTEN", "127.0.0.1:0").spawn("serve");
    program.read_until("listening on");
    program
}

/// The files that `git add -A` stages.
fn files_added_by_git(folder: &Folder) -> Vec<String> {
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.env_clear().env("PATH", std::env::var_os("PATH").unwrap());
        let output = git.args(arguments).current_dir(folder.path()).output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stdout).unwrap()
    };
    git(&["init"]);
    git(&["add", "-A"]);
    git(&["ls-files"]).lines().map(String::from).collect()
}

#[test]
fn git_adds_only_the_settings_after_init() {
    let folder = Folder::new();
    folder.run("init").expect(0);
    let _program = serve(&folder);
    for command in [&format!("user add {ADA}"), "backup braid-2026-12-25.db", "export users.jsonl"]
    {
        folder.run(command).expect(0);
    }
    assert_eq!(
        files_added_by_git(&folder),
        [
            ".gitignore",
            "braid.schema.json",
            "braid.toml",
            "providers.schema.json",
            "providers.toml"
        ]
    );
}

#[test]
fn git_ignores_any_data_folder_and_the_operators_gitignore_is_kept() {
    for (data_dir, expected) in [
        (".", &[".gitignore", "braid.toml"][..]),
        ("var/db", &[".gitignore", "braid.toml", "var/db/.gitignore"]),
    ] {
        let folder = Folder::new();
        folder.write("braid.toml", format!("server.data_dir = '{data_dir}'"));
        folder.write(".gitignore", "notes");
        folder.write("notes", "");
        let _program = serve(&folder);
        let rules = folder.read(&format!("{data_dir}/.gitignore"));
        folder.run("user list").expect(0);
        assert_eq!(folder.read(&format!("{data_dir}/.gitignore")), rules);
        assert_eq!(files_added_by_git(&folder), expected);
    }
}

#[tokio::test]
async fn git_ignores_mail_in_an_outbox_folder() {
    let folder = Folder::new();
    folder.write("braid.toml", "mail = { url = 'file://sent', from = 'no-reply@braid.test' }");
    let _program = serve(&folder);
    folder.run(&format!("user add {ADA} --invite")).expect(0);
    let sent = folder.path().join("sent");
    let is_mail =
        |path: &std::path::PathBuf| path.extension().is_some_and(|ending| ending == "eml");
    eventually("the mail is written", async || {
        sent.exists() && files_under(&sent).iter().any(is_mail)
    })
    .await;
    assert!(!files_added_by_git(&folder).iter().any(|name| name.ends_with(".eml")));
}

#[test]
fn only_their_owner_can_read_the_files_whether_new_or_old() {
    let mut folder = Folder::new();
    folder.under = &["/bin/sh", "-c", "umask 0 && exec \"$0\" \"$@\""];
    let data = folder.path().join("data");
    fs::create_dir(&data).unwrap();
    let modes =
        || FILES.map(|name| data.join(name).metadata().unwrap().permissions().mode() & 0o777);
    // The server is killed, so that the write-ahead log and its index stay on disk.
    drop(serve(&folder));
    assert_eq!(modes(), [0o600; 5]);

    for name in FILES {
        fs::set_permissions(data.join(name), Permissions::from_mode(0o644)).unwrap();
    }
    let _program = serve(&folder);
    assert_eq!(modes(), [0o600; 5]);
}

#[test]
fn a_master_key_without_its_database_stops_the_start() {
    let folder = Folder::new();
    folder.run(&format!("user add {ADA}")).expect(0);
    let database = folder.path().join("data/braid.db");
    let backup = fs::read(&database).unwrap();
    let expect_refusals = || {
        for command in ["migrate", "user add bo@example.com", "keys rotate", "serve"] {
            let message = folder.run(command).expect(2).err;
            for part in ["is missing or empty", "Restore the database", "move master.key"] {
                assert_has(&message, part);
            }
        }
    };
    fs::remove_file(&database).unwrap();
    expect_refusals();
    assert!(!database.exists());
    fs::write(&database, "").unwrap();
    expect_refusals();
    rusqlite::Connection::open(&database).unwrap().execute_batch("VACUUM").unwrap();
    expect_refusals();

    fs::write(&database, backup).unwrap();
    assert_has(&folder.run("user list").expect(0).out, ADA);
    fs::remove_file(&database).unwrap();
    fs::rename(folder.path().join("data/master.key"), folder.path().join("old.key")).unwrap();
    serve(&folder);
}

#[test]
fn a_first_start_that_was_killed_at_any_step_can_be_repeated() {
    let steps: [fn(&Folder); 4] = [
        |folder| folder.write("data/braid.lock", ""),
        |folder| folder.write("data/braid.db", ""),
        |folder| {
            folder.write("data/braid.db", "");
            let database = rusqlite::Connection::open(folder.path().join("data/braid.db"));
            database.unwrap().execute_batch("PRAGMA journal_mode = WAL").unwrap();
        },
        |folder| drop(folder.run("migrate").expect(0)),
    ];
    for reach in steps {
        let folder = Folder::new();
        reach(&folder);
        serve(&folder);
    }
}
