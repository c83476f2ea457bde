//! Figures 1 to 3: feasible sets and central paths of a two-variable problem.

use super::{Named, distinct};
use crate::{Axis, Color, Dash, Figure, Marker, Panel, Series};

#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Curve {
    FeasibleSet,
    EnlargedSet,
    CentralPath,
    PerturbedPath,
    LowerPath,
    UpperPath,
    Iterates,
    Solution,
}

#[derive(serde::Deserialize)]
pub(super) struct Row {
    figure: u8,
    curve: Curve,
    x1: f64,
    x2: f64,
}

fn styled(curve: Curve, points: impl Iterator<Item = (f64, f64)>) -> Series {
    match curve {
        Curve::FeasibleSet => Series::area("Original feasible set", Color::GREY, points),
        Curve::EnlargedSet => {
            Series::area("Enlarged feasible set", Color::TEAL, points).dashed(Dash::Dashed)
        }
        Curve::CentralPath => {
            Series::line("Original central path", Color::BLACK, points).dashed(Dash::Dashed)
        }
        Curve::PerturbedPath => Series::line("Perturbed central path", Color::RED, points),
        Curve::LowerPath => {
            Series::line("Path for the least relaxed λ", Color::GREEN, points).dashed(Dash::Dotted)
        }
        Curve::UpperPath => Series::line("Path for the largest relaxed λ", Color::PURPLE, points)
            .dashed(Dash::Dotted),
        Curve::Iterates => Series::points("Path-following iterates", Color::BLUE, points),
        Curve::Solution => {
            Series::points("Original solution", Color::BLACK, points).marked(Marker::Star)
        }
    }
}

pub(super) fn figures(rows: &[Row]) -> Named {
    let figure = |number: u8| {
        let own = || rows.iter().filter(|row| row.figure == number);
        let series = distinct(own().map(|row| row.curve)).into_iter().map(|curve| {
            styled(curve, own().filter(|row| row.curve == curve).map(|row| (row.x1, row.x2)))
        });
        let title = match number {
            1 => "Enlarge the feasible set, and predict the original active set",
            2 => "Perfect perturbations: the path passes through the solution",
            _ => "Relaxed perturbations: the path passes near the solution",
        };
        let panel = Panel::new(Axis::linear("x₁"), Axis::linear("x₂")).with_all(series);
        (format!("figure{number}"), Figure::new(title, [panel]).with_panel_size(640, 520))
    };
    distinct(rows.iter().map(|row| row.figure)).into_iter().map(figure).collect()
}
