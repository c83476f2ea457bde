//! What `actipm-native` gained.

use actipm_native::HighsError;

variants! {
    open HighsError { Quadratic }
}
