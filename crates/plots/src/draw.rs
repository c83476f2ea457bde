//! One panel: its frame, its labels and its series.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use crate::axis::Ruler;
use crate::series::Kind;
use crate::text::{Canvas, NORMAL, SMALL, Text, UNITS};
use crate::{Panel, PlotError, Series};

const GAP: i32 = 6 * UNITS;
const LINE: i32 = 20 * UNITS;
const GRID: RGBColor = RGBColor(226, 226, 226);

fn tick_text(tick: &(f64, String)) -> Text<'_> {
    Text { content: &tick.1, size: SMALL }
}

fn widest(ruler: &Ruler) -> i32 {
    ruler.ticks.iter().map(|tick| tick_text(tick).width()).max().unwrap_or(0)
}

/// Where a panel's data goes on the canvas.
struct Frame {
    x: Ruler,
    y: Ruler,
    left: i32,
    right: i32,
    top: i32,
    bottom: i32,
}

impl Frame {
    fn at(&self, (x, y): (f64, f64)) -> (i32, i32) {
        (self.x.map(x, (self.left, self.right)), self.y.map(y, (self.bottom, self.top)))
    }

    /// The width that each tick of the x axis has to itself.
    fn tick_room(&self) -> i32 {
        let at = |tick: &(f64, String)| self.at((tick.0, 0.0)).0;
        let gaps = self.x.ticks.windows(2).map(|pair| at(&pair[1]) - at(&pair[0]));
        gaps.min().unwrap_or(self.right - self.left)
    }

    fn ticks_stand_upright(&self) -> bool {
        widest(&self.x) + GAP / 2 > self.tick_room()
    }
}

impl Panel {
    fn positions(&self, series: &Series) -> Vec<(f64, f64)> {
        let place = |&(x, y): &(f64, f64)| Some((self.x.position(x)?, self.y.position(y)?));
        series.points.iter().filter_map(place).collect()
    }

    fn frame(&self, (width, height): (i32, i32)) -> Frame {
        let mut extent = Vec::new();
        for series in &self.series {
            for (x, y) in self.positions(series) {
                match series.kind {
                    Kind::Bars { width } => {
                        extent.extend([(x - width / 2.0, 0.0), (x + width / 2.0, y)]);
                    }
                    _ => extent.push((x, y)),
                }
            }
        }
        let x = self.x.fit(extent.iter().map(|point| point.0));
        let y = self.y.fit(extent.iter().map(|point| point.1));
        // The least width keeps the frames of stacked panels in line.
        let left = (LINE + 2 * GAP + widest(&y).max(36 * UNITS)).min(width / 2);
        let top = if self.title.is_empty() { 2 * GAP } else { LINE + GAP };
        let bottom = height - 2 * LINE - 2 * GAP;
        let mut frame = Frame { x, y, left, right: width - 3 * GAP, top, bottom };
        if frame.ticks_stand_upright() {
            frame.bottom = (bottom + LINE - GAP - widest(&frame.x)).max(height / 3);
        }
        frame
    }

    pub(crate) fn draw(&self, canvas: &Canvas) -> Result<(), PlotError> {
        let (width, height) = canvas.dim_in_pixel();
        let frame = self.frame((width as i32, height as i32));
        draw_grid(canvas, &frame)?;
        self.draw_labels(canvas, &frame, height as i32)?;
        self.series.iter().try_for_each(|series| self.draw_series(canvas, &frame, series))
    }

    fn draw_labels(&self, canvas: &Canvas, frame: &Frame, height: i32) -> Result<(), PlotError> {
        let Frame { left, right, top, bottom, .. } = *frame;
        let text = |content, room| Text { content, size: NORMAL }.fitted(room);
        for (content, y) in [(&self.title, top - LINE * 2 / 3), (&self.x.label, height - LINE)] {
            text(content, right - left).draw(canvas, ((left + right) / 2, y), HPos::Center)?;
        }
        let middle = (GAP + LINE / 2, (top + bottom) / 2);
        text(&self.y.label, bottom - top).draw_upright(canvas, middle, HPos::Center)?;
        for tick in &frame.y.ticks {
            tick_text(tick).draw(canvas, (left - GAP, frame.at((0.0, tick.0)).1), HPos::Right)?;
        }
        let upright = frame.ticks_stand_upright();
        let size = (frame.tick_room() / UNITS).clamp(1, SMALL);
        for tick in &frame.x.ticks {
            let x = frame.at((tick.0, 0.0)).0;
            if upright {
                let text = Text { size, ..tick_text(tick) }.fitted(height - bottom - LINE * 3 / 2);
                text.draw_upright(canvas, (x, bottom + GAP), HPos::Right)?;
            } else {
                tick_text(tick).draw(canvas, (x, bottom + LINE * 2 / 3), HPos::Center)?;
            }
        }
        Ok(())
    }

    fn draw_series(
        &self,
        canvas: &Canvas,
        frame: &Frame,
        series: &Series,
    ) -> Result<(), PlotError> {
        let positions = self.positions(series);
        let points: Vec<_> = positions.iter().map(|&position| frame.at(position)).collect();
        match series.kind {
            Kind::Line => series.stroke(canvas, points.clone())?,
            Kind::Steps => {
                let ends = points.iter().skip(1).map(|next| next.0).chain([frame.right]);
                let treads = points.iter().zip(ends).flat_map(|(&(x, y), end)| [(x, y), (end, y)]);
                series.stroke(canvas, treads.collect())?;
            }
            Kind::Bars { width } => positions.iter().try_for_each(|&(x, y)| {
                let corners = [(x - width / 2.0, y.max(0.0)), (x + width / 2.0, y.min(0.0))];
                series.bar(canvas, corners.map(|corner| frame.at(corner)))
            })?,
            Kind::Area => series.region(canvas, points.clone())?,
            Kind::Points => {}
        }
        points.into_iter().try_for_each(|point| series.mark(canvas, point))
    }
}

fn draw_grid(canvas: &Canvas, frame: &Frame) -> Result<(), PlotError> {
    let Frame { left, right, top, bottom, .. } = *frame;
    let across = frame.y.ticks.iter().map(|tick| frame.at((0.0, tick.0)).1);
    let down = frame.x.ticks.iter().map(|tick| frame.at((tick.0, 0.0)).0);
    let lines =
        across.map(|y| [(left, y), (right, y)]).chain(down.map(|x| [(x, top), (x, bottom)]));
    for ends in lines {
        canvas.draw(&PathElement::new(ends, GRID.stroke_width(6))).map_err(PlotError::draw)?;
    }
    let border = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
    canvas.draw(&PathElement::new(border, BLACK.stroke_width(7))).map_err(PlotError::draw)
}
