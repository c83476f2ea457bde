//! Lines, markers and fills, in drawing units. Panels and the legend share them.

use plotters::element::DashedPathElement;
use plotters::prelude::*;

use crate::text::{Canvas, UNITS};
use crate::{Dash, Marker, PlotError, Series};

type Point = (i32, i32);

const LINE_WIDTH: u32 = 13;
const MARKER_RADIUS: f64 = 4.4 * UNITS as f64;

impl Series {
    fn ink(&self) -> RGBColor {
        RGBColor(self.color.0, self.color.1, self.color.2)
    }

    pub(crate) fn stroke(&self, canvas: &Canvas, path: Vec<Point>) -> Result<(), PlotError> {
        let style = self.ink().stroke_width(LINE_WIDTH);
        let broken = |dash: i32, gap: i32| {
            canvas.draw(&DashedPathElement::new(path.clone(), dash * UNITS, gap * UNITS, style))
        };
        match self.dash {
            Dash::Solid => canvas.draw(&PathElement::new(path.clone(), style)),
            Dash::Dashed => broken(6, 4),
            Dash::Dotted => broken(2, 3),
        }
        .map_err(PlotError::draw)
    }

    pub(crate) fn bar(&self, canvas: &Canvas, corners: [Point; 2]) -> Result<(), PlotError> {
        canvas.draw(&Rectangle::new(corners, self.ink().filled())).map_err(PlotError::draw)
    }

    pub(crate) fn region(&self, canvas: &Canvas, mut corners: Vec<Point>) -> Result<(), PlotError> {
        let fill = Polygon::new(corners.clone(), self.ink().mix(0.12).filled());
        canvas.draw(&fill).map_err(PlotError::draw)?;
        corners.extend(corners.first().copied());
        self.stroke(canvas, corners)
    }

    /// Markers are hollow, so that curves which coincide can still be told apart.
    pub(crate) fn mark(&self, canvas: &Canvas, (x, y): Point) -> Result<(), PlotError> {
        let style = self.ink().stroke_width(LINE_WIDTH - 2);
        let corner = |size: f64, degrees: i32| {
            let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
            let reach = |share: f64| (size * MARKER_RADIUS * share).round() as i32;
            (x + reach(cosine), y - reach(sine))
        };
        // One side is drawn twice, which closes the last corner.
        let outline = |sides: i32, first: i32, size: f64| {
            let corners = (0..sides + 2).map(|k| corner(size, first + k * 360 / sides));
            canvas.draw(&PathElement::new(corners.collect::<Vec<_>>(), style))
        };
        let spokes = |angles: &[i32]| {
            angles.iter().try_for_each(|&angle| {
                let ends = [corner(1.2, angle), corner(1.2, angle + 180)];
                canvas.draw(&PathElement::new(ends, style))
            })
        };
        match self.marker {
            None => Ok(()),
            Some(Marker::Circle) => canvas.draw(&Circle::new((x, y), MARKER_RADIUS as i32, style)),
            Some(Marker::Square) => outline(4, 45, 1.2),
            Some(Marker::Diamond) => outline(4, 0, 1.15),
            Some(Marker::TriangleUp) => outline(3, 90, 1.15),
            Some(Marker::TriangleDown) => outline(3, 270, 1.15),
            Some(Marker::Star) => spokes(&[30, 90, 150]),
            Some(Marker::Cross) => spokes(&[45, 135]),
        }
        .map_err(PlotError::draw)
    }
}
