//! What `actipm-testdata` gained.

use actipm_testdata::netlib::Entry;

calls! {
    [fn f] serde_json::from_str[a: &str] -> serde_json::Result<Entry>;
}
