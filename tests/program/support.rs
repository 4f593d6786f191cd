//! Running `bang` with a home of its own.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::Stdio;

use assert_cmd::Command;
use bang_calculus::{Calculus, Term};
use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_bang");

/// A folder that is both the working directory and `BANG_HOME`.
pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    fn command(&self) -> std::process::Command {
        let mut command = std::process::Command::new(PROGRAM);
        command.current_dir(self.0.path()).env("BANG_HOME", self.0.path()).env("LC_ALL", "C");
        command
    }

    /// Runs a command line, split at spaces, with nothing on standard input.
    pub fn bang(&self, line: &str) -> Ran {
        self.run(&line.split_whitespace().collect::<Vec<_>>(), "")
    }

    /// As [`Sandbox::bang`], but closes standard output after one line, as `head -1` does.
    pub fn first_line(&self, line: &str) -> Ran {
        let mut command = self.command();
        command.args(line.split(' ')).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (mut child, mut out) = (command.spawn().unwrap(), String::new());
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut out).unwrap();
        let output = child.wait_with_output().unwrap();
        let err = String::from_utf8(output.stderr).unwrap();
        Ran { status: output.status.code().expect("no signal ends it"), out, err }
    }

    pub fn run(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        let mut command = Command::from_std(self.command());
        let output = command.args(arguments).write_stdin(input.as_ref()).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran {
            status: output.status.code().unwrap_or_else(|| panic!("killed by a signal: {err}")),
            out,
            err,
        }
    }
}

/// Runs a command line, split at spaces, on standard input.
pub fn bang(line: &str, input: impl AsRef<[u8]>) -> Ran {
    Sandbox::new().run(&line.split_whitespace().chain(["-"]).collect::<Vec<_>>(), input)
}

impl Ran {
    /// Asserts the status, and that standard error holds each of `words`.
    #[track_caller]
    pub fn says(&self, status: i32, words: &[&str]) -> &Self {
        let is_said = words.iter().all(|word| self.err.contains(word));
        assert!(self.status == status && is_said, "{words:?}: {}\n{}", self.status, self.err);
        self
    }

    /// Asserts the status, and that each of `words` is printed, on either stream.
    #[track_caller]
    pub fn prints(&self, status: i32, words: &[&str]) -> &Self {
        let all = format!("{}{}", self.out, self.err);
        assert!(
            self.status == status && words.iter().all(|word| all.contains(word)),
            "{words:?}: {}\n{all:.3000}",
            self.status
        );
        self
    }

    /// Asserts status 0 and no warning.
    #[track_caller]
    pub fn clean(&self) -> &Self {
        assert_eq!((self.status, &*self.err), (0, ""), "{:.500}", self.out);
        self
    }

    /// Asserts status 2, the cause, and that there is no result.
    #[track_caller]
    pub fn refuses(&self, words: &[&str]) -> &Self {
        assert_eq!(self.says(2, words).out, "");
        self
    }

    pub fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn json(&self) -> Value {
        let [line] = self.lines().try_into().unwrap_or_else(|_| panic!("{self:?}"));
        line
    }
}

/// For comparing up to α. The bang calculus reads the terms of all the others.
pub fn term(text: &Value) -> Term {
    Term::parse(text.as_str().unwrap(), Calculus::Bang).unwrap()
}
