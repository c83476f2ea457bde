//! What `actipm-ipm` gained.

use actipm_ipm::{IpmError, check_convexity};
use actipm_lp::{Model, Sense};

variant_fields! {
    IpmError::NotConvex { column: usize, name: String, sense: Sense }
}

values! {
    check_convexity: fn(&Model) -> Result<(), IpmError>;
}
