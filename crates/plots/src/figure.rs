//! Panels, and their arrangement in a figure.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use crate::legend::Legend;
use crate::text::{LARGE, Text, UNITS};
use crate::{Axis, PlotError, Series, raster};

const TITLE_HEIGHT: i32 = 36 * UNITS;

/// Series on one pair of axes.
#[derive(Clone, Debug, PartialEq)]
pub struct Panel {
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) series: Vec<Series>,
}

impl Panel {
    /// An empty panel.
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { title: String::new(), x, y, series: Vec::new() }
    }

    /// Sets the panel's title.
    #[must_use]
    pub fn titled(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Draws `series` on top of the panel's others.
    #[must_use]
    pub fn with(self, series: Series) -> Self {
        self.with_all([series])
    }

    /// Draws each of `series` on top of the panel's others, in turn.
    #[must_use]
    pub fn with_all(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }
}

/// A title, a grid of panels, and one legend below them.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    title: String,
    panels: Vec<Panel>,
    columns: usize,
    panel_size: (u16, u16),
}

impl Figure {
    /// `panels` in two columns, or one panel at a larger size. The title may be empty.
    pub fn new(title: impl Into<String>, panels: impl IntoIterator<Item = Panel>) -> Self {
        let panels: Vec<_> = panels.into_iter().collect();
        let panel_size = if panels.len() > 1 { (420, 290) } else { (720, 420) };
        Self { title: title.into(), panels, columns: 2, panel_size }
    }

    /// Sets the number of panels in a row.
    #[must_use]
    pub fn with_columns(self, columns: usize) -> Self {
        Self { columns, ..self }
    }

    /// Sets the size of each panel in pixels, labels included; at least 160 each way.
    #[must_use]
    pub fn with_panel_size(self, width: u16, height: u16) -> Self {
        Self { panel_size: (width.max(160), height.max(160)), ..self }
    }

    /// The figure as SVG. Its text stays text.
    pub fn to_svg(&self) -> Result<String, PlotError> {
        let columns = self.columns.min(self.panels.len()).max(1);
        let rows = self.panels.len().div_ceil(columns) as i32;
        let (across, down) = self.panel_size;
        let (across, down) = (i32::from(across) * UNITS, i32::from(down) * UNITS);
        let width = columns as i32 * across;
        let top = if self.title.is_empty() { 0 } else { TITLE_HEIGHT };
        let legend = Legend::new(&self.panels, width);
        let height = top + rows * down + legend.height();
        let mut svg = String::new();
        {
            let size = (width as u32, height as u32);
            let canvas = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            canvas.fill(&WHITE).map_err(PlotError::draw)?;
            let title = Text { content: &self.title, size: LARGE }.fitted(width - 16 * UNITS);
            title.draw(&canvas, (width / 2, TITLE_HEIGHT * 3 / 5), HPos::Center)?;
            for (k, panel) in self.panels.iter().enumerate() {
                let corner = ((k % columns) as i32 * across, top + (k / columns) as i32 * down);
                panel.draw(&canvas.clone().shrink(corner, (across, down)))?;
            }
            legend.draw(&canvas, top + rows * down)?;
            canvas.present().map_err(PlotError::draw)?;
        }
        // The view box keeps the drawing units; the size shown is in pixels.
        let size = |unit: i32| format!(r#"width="{}" height="{}""#, width / unit, height / unit);
        Ok(svg.replacen(&size(1), &format!(r#"{} stroke-linejoin="round""#, size(UNITS)), 1))
    }

    /// The figure as PNG, at 2.5 times its size in pixels: 300 dots an inch at the width of a page.
    pub fn to_png(&self) -> Result<Vec<u8>, PlotError> {
        raster::png(&self.to_svg()?)
    }
}
