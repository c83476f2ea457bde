//! What presolve finds against an optimum is a proof on the original model.

use actipm_lp::{Certificate, Units};
use actipm_presolve::{Evidence, Presolved};

use crate::read;

#[test]
fn a_contradiction_comes_back_as_a_dual_ray() {
    for text in [
        "min; x;st; x + y <= -1",
        "min; x;st; 2 x >= 4; - x >= -1",
        "min; x;st; x - y = 0; y - z = 1; z >= 2; x <= 2",
        "min; x + y + z;st; x + y - z >= 2; - 2 x - 2 y + 2 z >= -2",
        "min; x + s;st; x + y + s = 1; u + v <= 0; y - u >= 3",
        "min; x;st; 1e-15 x + 1e-15 y <= -1e-15",
    ] {
        let model = read(text);
        let Err(Evidence::DualRay(ray)) = Presolved::or_evidence(&model, Units::Natural) else {
            panic!("{text}")
        };
        assert!(Certificate::DualRay(ray).proves(&model), "{text}");
    }
}

#[test]
fn an_unbounded_column_comes_back_as_a_direction() {
    for text in [
        "max; x;st; y <= 1",
        "max; x + y;st; x - y = 0; x + z >= 1; y - z >= -5",
        "max; 3 x - s - t;st; x - s <= 1; x - t <= 2",
        "max; x;st; x - d <= 1; 2 x - d + y <= 4; y - z >= 1; z - y >= -3",
        "min; 1e-15 x;st; x <= 3;bounds; x free",
    ] {
        let model = read(text);
        let Err(Evidence::Direction(ray)) = Presolved::or_evidence(&model, Units::Natural) else {
            panic!("{text}")
        };
        assert!(Certificate::improving_direction(&model, ray).is_some(), "{text}");
    }
}
