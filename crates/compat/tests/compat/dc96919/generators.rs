//! What `actipm-generators` gained.

use actipm_generators::dual;
use actipm_lp::{Model, ModelError};

values! {
    dual: fn(&Model) -> Result<Model, ModelError>;
}
