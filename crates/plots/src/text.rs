//! The embedded font, and the units that figures are drawn in.

use std::sync::Once;

use actipm_formats::escape::printable;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::PlotError;

/// Drawing units a pixel. plotters rounds to whole units, which at one a pixel makes curves jagged.
pub(crate) const UNITS: i32 = 8;
/// Sizes of text, in pixels.
pub(crate) const SMALL: i32 = 13;
pub(crate) const NORMAL: i32 = 14;
pub(crate) const LARGE: i32 = 16;
const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";
/// plotters sizes a font by its line, which it takes to be this many ems.
const LINE_HEIGHT: f64 = 1.24;

pub(crate) type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// One line of text, centred on its height.
pub(crate) struct Text<'a> {
    pub content: &'a str,
    pub size: i32,
}

impl Text<'_> {
    fn font(&self) -> FontDesc<'static> {
        static REGISTER: Once = Once::new();
        REGISTER.call_once(|| {
            let font = dejavu::sans::regular();
            let registered = plotters::style::register_font(FAMILY, FontStyle::Normal, font);
            assert!(registered.is_ok(), "the embedded font is valid");
        });
        (FAMILY, f64::from(self.size * UNITS) * LINE_HEIGHT).into_font()
    }

    /// The width in units, a little generous.
    pub fn width(&self) -> i32 {
        self.font().box_size(&printable(self.content)).map_or(0, |(width, _)| width as i32)
    }

    /// Makes the text smaller, if that is needed to fit in `room` units.
    pub fn fitted(self, room: i32) -> Self {
        let fitting = i64::from(self.size) * i64::from(room) / i64::from(self.width().max(1));
        Self { size: fitting.clamp(1, self.size.into()) as i32, ..self }
    }

    pub fn draw(&self, canvas: &Canvas, at: (i32, i32), align: HPos) -> Result<(), PlotError> {
        self.place(canvas, at, align, FontTransform::None)
    }

    /// Draws it reading upwards.
    pub fn draw_upright(
        &self,
        canvas: &Canvas,
        at: (i32, i32),
        align: HPos,
    ) -> Result<(), PlotError> {
        self.place(canvas, at, align, FontTransform::Rotate270)
    }

    fn place(
        &self,
        canvas: &Canvas,
        at: (i32, i32),
        align: HPos,
        turn: FontTransform,
    ) -> Result<(), PlotError> {
        if self.content.is_empty() {
            return Ok(());
        }
        let style = self.font().transform(turn).color(&BLACK).pos(Pos::new(align, VPos::Center));
        canvas.draw_text(&printable(self.content), &style, at).map_err(PlotError::draw)
    }
}
