//! `actipm-plots` as released.

use std::fmt::Debug;

use actipm_plots::{Axis, Color, Dash, Figure, Marker, Panel, PlotError, Series, paper};

aliases! {
    paper::Named = Vec<(String, Figure)>;
}

fields! {
    Color { 0: u8, 1: u8, 2: u8 }
}

variants! {
    open Dash { Solid, Dashed, Dotted }
    open Marker { Circle, Square, Diamond, Star, TriangleDown, TriangleUp, Cross }
    open PlotError { Draw(String), Table { name: String, cause: String } }
}

traits! {
    Axis, Figure, Panel, Series: [Clone + Debug + PartialEq + Send + Sync];
    Color, Dash, Marker: [Copy + Debug + Eq + Send + Sync];
    PlotError: [std::error::Error + Send + Sync];
}

values! {
    paper::TABLES: &[&str];
    paper::figures: fn(&str, &[u8]) -> Result<paper::Named, PlotError>;
    Axis::spanning: fn(Axis, f64, f64) -> Axis;
    Figure::with_columns: fn(Figure, usize) -> Figure;
    Figure::with_panel_size: fn(Figure, u16, u16) -> Figure;
    Figure::to_svg: fn(&Figure) -> Result<String, PlotError>;
    Figure::to_png: fn(&Figure) -> Result<Vec<u8>, PlotError>;
    Panel::new: fn(Axis, Axis) -> Panel;
    Panel::with: fn(Panel, Series) -> Panel;
    Color: fn(u8, u8, u8) -> Color;
    Color::RED: Color;
    Color::BLACK: Color;
    Color::GREEN: Color;
    Color::BLUE: Color;
    Color::PURPLE: Color;
    Color::BROWN: Color;
    Color::ORANGE: Color;
    Color::TEAL: Color;
    Color::GREY: Color;
    Color::nth: fn(usize) -> Color;
    Marker::nth: fn(usize) -> Marker;
    Series::dashed: fn(Series, Dash) -> Series;
    Series::marked: fn(Series, Marker) -> Series;
}

calls! {
    [fn f] Axis::linear[a: impl Into<String>] -> Axis;
    [fn f] Axis::integer[a: impl Into<String>] -> Axis;
    [fn f] Axis::log[a: impl Into<String>] -> Axis;
    [fn f] Axis::categories[a: impl Into<String>, b: Vec<String>] -> Axis;
    [fn f] Figure::new[a: impl Into<String>, b: impl IntoIterator<Item = Panel>] -> Figure;
    [fn f] Panel::titled[a: Panel, b: impl Into<String>] -> Panel;
    [fn f] Panel::with_all[a: Panel, b: impl IntoIterator<Item = Series>] -> Panel;
    [fn f] Series::line[
        a: impl Into<String>, b: Color, c: impl IntoIterator<Item = (f64, f64)>
    ] -> Series;
    [fn f] Series::steps[
        a: impl Into<String>, b: Color, c: impl IntoIterator<Item = (f64, f64)>
    ] -> Series;
    [fn f] Series::points[
        a: impl Into<String>, b: Color, c: impl IntoIterator<Item = (f64, f64)>
    ] -> Series;
    [fn f] Series::bars[
        a: impl Into<String>, b: Color, c: f64, d: impl IntoIterator<Item = (f64, f64)>
    ] -> Series;
    [fn f] Series::area[
        a: impl Into<String>, b: Color, c: impl IntoIterator<Item = (f64, f64)>
    ] -> Series;
}
