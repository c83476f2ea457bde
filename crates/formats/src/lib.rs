//! Readers and writers for MPS and LP files.
//!
//! [`read_path`] and [`read`] recognise the format, the compression and the encoding by content.
//! Whatever they drop or have to interpret comes back as a [`Warning`].
//!
//! ```
//! use actipm_formats::{ReadOptions, read};
//!
//! let text = "ROWS\n N cost\n G floor\nCOLUMNS\n x cost 2 floor 1\nRHS\n b floor 3\nENDATA\n";
//! let outcome = read(text.as_bytes(), "example", &ReadOptions::default())?;
//! assert_eq!(outcome.model.costs(), [2.0]);
//! assert!(outcome.warnings.is_empty());
//! # Ok::<(), actipm_formats::ReadError>(())
//! ```

mod atomic;
mod basis;
mod crossed;
mod draft;
mod encoding;
mod error;
pub mod escape;
mod foreign;
mod lp;
mod mps;
mod names;
mod number;
mod reading;
mod stand_in;
mod start;
mod table;
mod unpack;
mod warning;

pub use atomic::write_atomically;
pub use basis::{write_highs_basis, write_mps_basis};
pub use error::{ErrorKind, ReadError};
pub use lp::write_lp;
pub use mps::{write_mps, write_portable_mps};
pub use reading::{ReadOptions, ReadOutcome, read, read_path};
pub use start::{read_start, read_start_path};
pub use warning::{Warning, WarningKind};
