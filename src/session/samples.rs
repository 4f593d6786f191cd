//! The lessons that are built into the program, in chapters that follow the paper.

use super::{SessionFile, is_session};

pub(crate) struct Sample {
    pub chapter: &'static str,
    pub name: &'static str,
    /// A session, or a sheet.
    pub text: &'static str,
}

macro_rules! samples {
    ($($chapter:literal: $($name:literal)*;)*) => {
        &[$($(Sample {
            chapter: $chapter,
            name: $name,
            text: include_str!(concat!("../../samples/", $name, ".toml")),
        },)*)*]
    };
}

pub(crate) const SAMPLES: &[Sample] = samples![
    "1 steps": "tour" "example-2-2" "erased-argument";
    "2 confluence": "critical-pair-db" "critical-pair-der" "same-reduct" "example-2-9" "example-2-3"
        "example-2-3-2016" "strong-diamond";
    "3 types": "clashes" "hidden-clash" "omega" "example-3-1" "asking" "building" "inhabiting";
    "4 name and value": "example-4-2" "example-4-7" "cbv-two-steps" "cbv-extra-redex" "self-application";
    "5 tight types": "example-5-2" "stuck-substitution" "tight-by-value" "first-sheet";
    "6 programs": "arithmetic" "y-and-z" "factorial" "insertion-sort";
    "7 cost": "who-pays" "explosion" "tower-100";
];

impl Sample {
    pub fn named(name: &str) -> Option<&'static Self> {
        SAMPLES.iter().find(|sample| sample.name.eq_ignore_ascii_case(name))
    }

    /// A sheet has none.
    pub fn file(&self) -> Option<SessionFile> {
        is_session(self.text)
            .then(|| SessionFile::parse(self.text).expect("a test reads every sample"))
    }

    pub fn title(&self) -> String {
        let table: toml::Table = self.text.parse().expect("a test reads every sample");
        table["title"].as_str().unwrap_or_default().into()
    }
}
