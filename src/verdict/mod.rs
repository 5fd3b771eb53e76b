//! How `check` and `pod check` both end: findings are graded, meet the baseline, and make a report.

mod grading;
mod report;

pub(crate) use grading::{BaselineUse, Grading};
pub(crate) use report::Report;
