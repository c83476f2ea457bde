//! What is drawn in a panel, and in which style.

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub u8, pub u8, pub u8);

#[allow(missing_docs, reason = "colours are named for what they are")]
impl Color {
    pub const RED: Self = Self(214, 39, 40);
    pub const BLACK: Self = Self(0, 0, 0);
    pub const GREEN: Self = Self(26, 145, 50);
    pub const BLUE: Self = Self(31, 90, 200);
    pub const PURPLE: Self = Self(136, 60, 180);
    pub const BROWN: Self = Self(150, 90, 40);
    pub const ORANGE: Self = Self(240, 140, 0);
    pub const TEAL: Self = Self(0, 160, 175);
    pub const GREY: Self = Self(125, 125, 125);

    /// The colour for series number `index`; the nine repeat.
    pub fn nth(index: usize) -> Self {
        use Color as C;
        [C::RED, C::BLUE, C::GREEN, C::BLACK, C::PURPLE, C::ORANGE, C::TEAL, C::BROWN, C::GREY]
            [index % 9]
    }
}

/// The pattern of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "patterns are named for what they are")]
pub enum Dash {
    Solid,
    Dashed,
    Dotted,
}

/// The sign at each point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "shapes are named for what they are")]
pub enum Marker {
    Circle,
    Square,
    Diamond,
    Star,
    TriangleDown,
    TriangleUp,
    Cross,
}

impl Marker {
    /// The marker for series number `index`; the seven repeat.
    pub fn nth(index: usize) -> Self {
        use Marker::*;
        [Circle, Square, Diamond, Star, TriangleDown, TriangleUp, Cross][index % 7]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Line,
    Steps,
    Points,
    Bars { width: f64 },
    Area,
}

/// Points in one style. Those that are not finite, or not positive on a log axis, are left out.
///
/// The legend lists each label of a figure once, and no empty label.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub(crate) label: String,
    pub(crate) color: Color,
    pub(crate) points: Vec<(f64, f64)>,
    pub(crate) kind: Kind,
    pub(crate) dash: Dash,
    pub(crate) marker: Option<Marker>,
}

impl Series {
    /// A solid line through `points`.
    pub fn line(
        label: impl Into<String>,
        color: Color,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let (label, points) = (label.into(), points.into_iter().collect());
        Self { label, color, points, kind: Kind::Line, dash: Dash::Solid, marker: None }
    }

    /// A staircase that holds each value until the next point, and the last to the panel's edge.
    pub fn steps(
        label: impl Into<String>,
        color: Color,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self { kind: Kind::Steps, ..Self::line(label, color, points) }
    }

    /// Markers with no line; circles, unless [`marked`](Self::marked) otherwise.
    pub fn points(
        label: impl Into<String>,
        color: Color,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self { kind: Kind::Points, ..Self::line(label, color, points) }.marked(Marker::Circle)
    }

    /// A bar `width` wide up or down to each point, from 0, or from 1 on a log axis.
    pub fn bars(
        label: impl Into<String>,
        color: Color,
        width: f64,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self { kind: Kind::Bars { width }, ..Self::line(label, color, points) }
    }

    /// A lightly filled polygon with these corners.
    pub fn area(
        label: impl Into<String>,
        color: Color,
        corners: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self { kind: Kind::Area, ..Self::line(label, color, corners) }
    }

    /// Sets the pattern of the line.
    #[must_use]
    pub fn dashed(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }

    /// Sets the sign that is drawn at each point.
    #[must_use]
    pub fn marked(self, marker: Marker) -> Self {
        Self { marker: Some(marker), ..self }
    }
}
