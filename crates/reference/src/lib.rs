//! HiGHS for actipm: reference solves, warm starts and basis factors.
