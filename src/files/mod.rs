//! The user's files: where they live, how they are read and written, and what they hold.

pub(crate) mod config;
pub(crate) mod home;
pub(crate) mod load;
pub(crate) mod machine;
pub(crate) mod settings;
pub(crate) mod storage;
