//! Figures as SVG and PNG, drawn with an embedded font.
//!
//! A [`Figure`] is a grid of [`Panel`]s over one legend. The [`paper`] module builds the figures
//! of Cartis and Yan from result tables.
//!
//! ```
//! use actipm_plots::{Axis, Color, Figure, Marker, Panel, Series};
//!
//! let curve = Series::line("residual", Color::RED, [(1.0, 1e-1), (2.0, 1e-4)]);
//! let panel = Panel::new(Axis::integer("Iteration"), Axis::log("Residual"))
//!     .with(curve.marked(Marker::Circle));
//! assert!(Figure::new("Convergence", [panel]).to_svg()?.contains("Iteration"));
//! # Ok::<(), actipm_plots::PlotError>(())
//! ```

mod axis;
mod draw;
mod figure;
mod legend;
mod marks;
pub mod paper;
mod raster;
mod series;
mod text;

pub use axis::Axis;
pub use figure::{Figure, Panel};
pub use series::{Color, Dash, Marker, Series};

/// Why a figure could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PlotError {
    /// Drawing or encoding failed.
    #[error("the figure could not be drawn: {0}")]
    Draw(String),
    /// A result table is not what the figure needs.
    #[error("{name} cannot be read: {cause}")]
    Table {
        /// The table's file name.
        name: String,
        /// What is wrong with it.
        cause: String,
    },
}

impl PlotError {
    fn draw(cause: impl std::fmt::Display) -> Self {
        Self::Draw(cause.to_string())
    }
}
