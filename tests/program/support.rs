//! Running `bang` with a home of its own.

use std::path::PathBuf;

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

    pub fn run(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        let mut command = Command::new(PROGRAM);
        command.current_dir(self.0.path()).env("BANG_HOME", self.0.path()).env("LC_ALL", "C");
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
    Sandbox::new().run(&line.split(' ').chain(["-"]).collect::<Vec<_>>(), input)
}

impl Ran {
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
