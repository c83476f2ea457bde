//! What ran, and every problem that is missing from a mean.

use std::collections::BTreeMap;

use exp_common::{Failure, Set, Table};

use crate::methods::Method;
use crate::plan::Depth;
use crate::rows::{Outcome, Results};

pub fn counts(results: &Results, failures: &[Failure]) -> String {
    let headers = [
        "Set",
        "Problems",
        "Have M",
        "Have K",
        "Run under every candidate",
        "In the sweeps",
        "No result",
    ];
    let mut table = Table::new("", headers);
    for rows in results.problems.chunk_by(|a, b| a.set == b.set) {
        let lost = failures.iter().filter(|failure| failure.set == rows[0].set).count();
        let counts = [
            rows.len() + lost,
            rows.iter().filter(|row| row.iterations_to_solve.is_some()).count(),
            rows.iter().filter(|row| row.iterations_to_crossover.is_some()).count(),
            rows.iter().filter(|row| row.depth >= Depth::Choice).count(),
            rows.iter().filter(|row| row.depth == Depth::Sweeps).count(),
            lost,
        ];
        table.push(
            [rows[0].set.to_string()].into_iter().chain(counts.map(|count| count.to_string())),
        );
    }
    table.to_markdown()
}

pub fn left_out(results: &Results, failures: &[Failure]) -> String {
    let mut causes = BTreeMap::<(Set, String), Vec<String>>::new();
    let mut note = |set, cause: &str, problem: String| {
        causes.entry((set, cause.into())).or_default().push(problem);
    };
    for Failure { set, problem, error, .. } in failures {
        note(*set, "No result at all", format!("{problem} ({error})"));
    }
    for row in &results.problems {
        for (cause, failure) in [
            (
                "Algorithm 6.2, the plain IPM, fails: no M, so no prediction is scored",
                &row.unperturbed_failure,
            ),
            ("Algorithm 6.1 fails: no K, so no crossover", &row.perturbed_failure),
            ("HiGHS's IPM gives no actual set, so no prediction is scored", &row.reference_failure),
        ] {
            if let Some(why) = failure {
                note(row.set, cause, format!("{} ({why})", row.problem));
            }
        }
        let runs: Vec<_> = results
            .pivots
            .iter()
            .filter(|run| run.set == row.set && run.problem == row.problem)
            .collect();
        for (outcome, cause) in [
            (Outcome::TooLarge, "Too large for the paper's dense QR"),
            (Outcome::CapNotReached, "Algorithm 6.1 does not reach a smaller μ cap"),
            (Outcome::IterationLimit, "The simplex method is stopped at its limit"),
            (Outcome::Failed, "The simplex method does not reach the reference objective"),
        ] {
            let ended: Vec<_> = runs.iter().filter(|run| run.outcome == outcome).collect();
            let among =
                [(Method::PAPER, ", with the paper's"), (Method::best(), ", with the best")];
            let among =
                among.into_iter().filter(|(m, _)| ended.iter().any(|run| run.is(m.crossover())));
            let among: String =
                among.filter(|_| outcome != Outcome::TooLarge).map(|one| one.1).collect();
            if !ended.is_empty() && row.perturbed_failure.is_none() {
                let text =
                    format!("{} ({} of {} runs{among})", row.problem, ended.len(), runs.len());
                note(row.set, cause, text);
            }
        }
    }
    if causes.is_empty() {
        return "No run failed, and no problem was left out.\n".into();
    }
    let caption = "A comparison covers the problems on which all its methods have a result. These are missing from some:";
    let mut table = Table::new(caption, ["Set", "Cause", "Count", "Problems"]).with_text_columns(4);
    for ((set, cause), problems) in causes {
        table.push([set.to_string(), cause, problems.len().to_string(), problems.join(", ")]);
    }
    table.to_markdown()
}
