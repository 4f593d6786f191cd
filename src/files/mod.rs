//! The user's files: where they live, how they are read and written, and what they hold.
//!
//! ```text
//! Origin or Link ─▶ Document ─Loader─▶ terms, claims or a session
//!       │
//!     Home ─▶ Storage: this computer's files, or a browser's
//! ```

pub(crate) mod config;
pub(crate) mod home;
pub(crate) mod link;
pub(crate) mod load;
#[cfg(feature = "program")]
pub(crate) mod machine;
#[cfg(any(test, target_family = "wasm"))]
pub(crate) mod memory;
pub(crate) mod settings;
pub(crate) mod storage;
