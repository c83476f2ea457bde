//! The figure: iterations against the size of the change.

use actipm_plots::{Axis, Color, Dash, Figure, Marker, Panel, Series};

use crate::change::{Data, SIZES};
use crate::measure::Method;
use crate::suite::Group;
use crate::summary::{Measure, Summary};

const ROWS: [(&str, &[Group]); 2] =
    [("random", Group::RANDOM), ("real, held out", Group::REAL_HELD_OUT)];

fn panel(summary: &Summary, (title, groups): (&str, &[Group]), data: Data) -> Panel {
    let series = Method::INTERIOR.into_iter().enumerate().map(|(k, method)| {
        let point = |size: f64| {
            let selection = summary.compared(groups, |it| (it.data, it.size) == (data, size));
            Some((
                100.0 * size,
                selection.mean(Measure::Iterations, method, Method::Cold)?.estimate,
            ))
        };
        Series::line(method.to_string(), Color::nth(k), SIZES.into_iter().filter_map(point))
            .marked(Marker::nth(k))
    });
    let cold = Series::line("cold", Color::GREY, SIZES.map(|size| (100.0 * size, 1.0)));
    Panel::new(Axis::log("Change, %"), Axis::linear("Iterations over cold"))
        .titled(format!("Changed {data}: {title}"))
        .with(cold.dashed(Dash::Dashed))
        .with_all(series)
}

pub fn iterations(summary: &Summary) -> Figure {
    let panels = ROWS.into_iter().flat_map(|row| Data::ALL.map(|data| panel(summary, row, data)));
    Figure::new("IPM iterations after a change, by start", panels).with_columns(Data::ALL.len())
}
