//! The legend, laid out in columns below the panels.

use plotters::style::text_anchor::HPos;

use crate::series::Kind;
use crate::text::{Canvas, NORMAL, Text, UNITS};
use crate::{Panel, PlotError, Series};

const ROW: i32 = 22 * UNITS;
const SAMPLE: i32 = 36 * UNITS;
const GAP: i32 = 8 * UNITS;

pub(crate) struct Legend<'a> {
    entries: Vec<&'a Series>,
    rows: usize,
    column_width: i32,
    left: i32,
}

fn label(series: &Series) -> Text<'_> {
    Text { content: &series.label, size: NORMAL }
}

impl<'a> Legend<'a> {
    /// The legend of `panels`, for a figure `width` units wide.
    pub fn new(panels: &'a [Panel], width: i32) -> Self {
        let mut entries: Vec<&Series> = Vec::new();
        for series in panels.iter().flat_map(|panel| &panel.series) {
            if !series.label.is_empty() && entries.iter().all(|seen| seen.label != series.label) {
                entries.push(series);
            }
        }
        let widest = entries.iter().map(|series| label(series).width()).max().unwrap_or(0);
        let column_width = widest.saturating_add(SAMPLE + 3 * GAP).min(width);
        let rows = entries.len().div_ceil((width / column_width) as usize);
        let columns = entries.len().div_ceil(rows.max(1)) as i32;
        Self { entries, rows, column_width, left: (width - columns * column_width) / 2 + GAP }
    }

    pub fn height(&self) -> i32 {
        self.rows as i32 * ROW + GAP
    }

    pub fn draw(&self, canvas: &Canvas, top: i32) -> Result<(), PlotError> {
        for (k, series) in self.entries.iter().enumerate() {
            let left = self.left + (k / self.rows) as i32 * self.column_width;
            let middle = top + (k % self.rows) as i32 * ROW + ROW / 2;
            let (right, above, below) = (left + SAMPLE, middle - ROW / 4, middle + ROW / 4);
            match series.kind {
                Kind::Line | Kind::Steps => {
                    series.stroke(canvas, vec![(left, middle), (right, middle)])?;
                }
                Kind::Bars { .. } => series.bar(canvas, [(left, above), (right, below)])?,
                Kind::Area => series.region(
                    canvas,
                    vec![(left, above), (right, above), (right, below), (left, below)],
                )?,
                Kind::Points => {}
            }
            series.mark(canvas, (left + SAMPLE / 2, middle))?;
            let text = label(series).fitted(self.column_width - SAMPLE - 3 * GAP);
            text.draw(canvas, (right + GAP, middle), HPos::Left)?;
        }
        Ok(())
    }
}
