//! Prediction ratios, performance profiles and intervals.
