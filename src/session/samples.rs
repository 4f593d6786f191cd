//! The guided tours that are built into the program, in teaching order.

use super::SessionFile;

pub(crate) struct Sample {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! samples {
    ($($name:literal)*) => {
        &[$(Sample { name: $name, text: include_str!(concat!("../../samples/", $name, ".toml")) }),*]
    };
}

pub(crate) const SAMPLES: &[Sample] = samples!["tour"];

impl Sample {
    pub fn named(name: &str) -> Option<&'static Self> {
        SAMPLES.iter().find(|sample| sample.name.eq_ignore_ascii_case(name))
    }

    pub fn file(&self) -> SessionFile {
        SessionFile::parse(self.text).expect("a test reads every sample")
    }
}
