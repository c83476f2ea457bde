//! Active-set predictors.
