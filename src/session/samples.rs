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

pub(crate) const SAMPLES: &[Sample] = samples![
    "tour" "example-2-2" "erased-argument" "critical-pair-db" "critical-pair-der" "same-reduct"
    "example-2-9" "example-2-3" "example-2-3-2016" "clashes" "hidden-clash" "omega"
    "example-3-1" "example-5-2" "asking" "building" "inhabiting"
    "stuck-substitution" "example-4-2" "example-4-7" "cbv-two-steps"
    "cbv-extra-redex" "tight-by-value"
    "y-and-z" "factorial" "insertion-sort" "who-pays"
    "self-application" "strong-diamond" "arithmetic" "explosion" "tower-100"
];

impl Sample {
    pub fn named(name: &str) -> Option<&'static Self> {
        SAMPLES.iter().find(|sample| sample.name.eq_ignore_ascii_case(name))
    }

    pub fn file(&self) -> SessionFile {
        SessionFile::parse(self.text).expect("a test reads every sample")
    }
}
