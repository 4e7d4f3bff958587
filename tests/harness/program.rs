//! Running the built binary.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Arc;

use super::Value;

/// A scratch folder in which to run the built binary, with only the variables given.
#[derive(Clone)]
pub struct Folder {
    dir: Arc<tempfile::TempDir>,
    pub env: Vec<(String, String)>,
    /// A command to run the binary under, such as `prlimit`. It must `exec` its arguments.
    pub under: &'static [&'static str],
}

pub struct CommandOutput {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl CommandOutput {
    #[track_caller]
    pub fn expect(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.expect(0).out).unwrap()
    }
}

impl Folder {
    pub fn new() -> Self {
        Self { dir: tempfile::tempdir().unwrap().into(), env: Vec::new(), under: &[] }
    }

    pub fn path(&self) -> &Path {
        self.dir.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn set(&mut self, name: &str, value: &str) -> &mut Self {
        self.env.push((name.into(), value.into()));
        self
    }

    /// Arguments are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let start = [self.under, &[env!("CARGO_BIN_EXE_braid")]].concat();
        let mut command = Command::new(start[0]);
        command
            .args(&start[1..])
            .args(arguments.split(' '))
            .current_dir(self.path())
            .env_clear()
            .envs(self.env.clone());
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> CommandOutput {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &str, input: &str) -> CommandOutput {
        let mut child = self.command(arguments).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        CommandOutput {
            code: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    pub fn spawn(&self, arguments: &str) -> Program {
        let log = tempfile::NamedTempFile::new().unwrap();
        let mut child = self.command(arguments).stderr(log.reopen().unwrap()).spawn().unwrap();
        Program { out: BufReader::new(child.stdout.take().unwrap()), child, log }
    }
}

#[cfg(target_os = "linux")]
impl Folder {
    /// Runs the binary with a terminal as its standard output. It exits when the terminal closes.
    pub fn spawn_in_terminal(&self, arguments: &str) -> Program {
        let line = format!(
            "exec setpriv --pdeathsig TERM '{}' {arguments} 2>&3",
            env!("CARGO_BIN_EXE_braid")
        );
        let log = tempfile::NamedTempFile::new().unwrap();
        let mut child = Command::new("sh")
            .args(["-c", "exec script -qfec \"$0\" /dev/null 3>&2"])
            .arg(line)
            .current_dir(self.path())
            .env_clear()
            .envs(self.env.clone())
            .env("PATH", std::env::var("PATH").unwrap())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(log.reopen().unwrap())
            .spawn()
            .unwrap();
        Program { out: BufReader::new(child.stdout.take().unwrap()), child, log }
    }
}

/// A command that keeps running. It is killed when dropped.
pub struct Program {
    child: Child,
    out: BufReader<ChildStdout>,
    log: tempfile::NamedTempFile,
}

impl Program {
    /// Reads standard output up to and including the first line that contains `part`.
    pub fn read_until(&mut self, part: &str) -> String {
        let mut text = String::new();
        while !text.contains(part) {
            assert!(
                self.out.read_line(&mut text).unwrap() > 0,
                "no {part:?} in {text}\n{}",
                self.log()
            );
        }
        text
    }

    /// Reads up to the line that contains `start`, and returns the rest of that line.
    pub fn line_after(&mut self, start: &str) -> String {
        self.read_until(start).split_once(start).unwrap().1.trim().to_owned()
    }

    /// The unread standard output. It blocks until the program has exited.
    pub fn remaining_output(&mut self) -> String {
        std::io::read_to_string(&mut self.out).unwrap()
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.log.path()).unwrap()
    }

    /// Sends SIGTERM, and returns the exit code.
    pub fn stop(&mut self) -> Option<i32> {
        self.signal("TERM");
        self.wait()
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn wait(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }

    pub fn signal(&self, name: &str) {
        assert!(signal(name, &self.id().to_string()));
    }
}

pub(super) fn signal(name: &str, ids: &str) -> bool {
    Command::new("sh")
        .args(["-c", &format!("kill -{name} {ids}")])
        .output()
        .unwrap()
        .status
        .success()
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// What `braid check` prints when it refuses a settings file with this name and text.
#[track_caller]
pub fn config_error(file: &str, text: impl AsRef<[u8]>) -> String {
    let folder = Folder::new();
    folder.write(file, text);
    folder.run("check --offline").expect(2).err
}
