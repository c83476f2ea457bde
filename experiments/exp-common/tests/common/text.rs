//! Tables and verdicts.

use exp_common::claim::{Claim, Stated, Unit, Verdict};
use exp_common::{Cell, Table};

#[test]
fn cells_are_escaped_for_each_format() {
    let mut table = Table::new("Cap", ["name", "μ"]);
    table.push([Cell::bold("a|b_&"), Cell::number(None, 1)]);
    let markdown = "Cap\n\n| name | μ |\n|---|--:|\n| **a\\|b\\_&amp;** | — |\n";
    assert_eq!(table.to_markdown(), markdown);
    let latex = table.to_latex();
    assert!(latex.contains(r"\textbf{a\textbar{}b\_\&} & --- \\") && latex.is_ascii());
}

#[test]
fn verdicts_follow_the_stated_rules() {
    use {Stated::*, Verdict::*};
    for (unit, stated, ours, verdict) in [
        (Unit::Percent, About(0.34), 0.38, Agrees),
        (Unit::Percent, About(0.34), 0.40, Higher),
        (Unit::Decimals(1), About(3.0), 2.2, Lower),
        (Unit::Scientific, Order(1e-4), 7e-4, Agrees),
        (Unit::Scientific, Order(1e-4), 0.0, Lower),
        (Unit::Decimals(4), Exactly(0.0027), 0.002704, Agrees),
        (Unit::Decimals(0), Exactly(7.0), 8.0, Higher),
        (Unit::Ratio, Over(0.5), 0.5, Lower),
        (Unit::Ratio, Under(0.5), 0.5, Higher),
        (Unit::Ratio, AtLeast(0.5), 0.5, Agrees),
        (Unit::Ratio, AtMost(0.5), f64::NAN, NotMeasured),
    ] {
        assert_eq!(Claim::new("1", "", unit, stated, ours).verdict, verdict, "{stated:?} {ours}");
    }
}
