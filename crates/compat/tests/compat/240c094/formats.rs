//! What `actipm-formats` gained.

use actipm_formats::{ErrorKind, WarningKind};

variants! {
    open ErrorKind {
        IncompleteStart(String), StartNotText(&'static str), Nul, UnsupportedZip(String),
        OutOfMemory, Asymmetric { columns: [String; 2], values: [f64; 2] }
    }
    open WarningKind { CrossedByRounding, BothTriangles, UndeclaredColumn }
}
