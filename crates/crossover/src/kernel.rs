//! How much of a basis is not triangular: the part whose LU factors can fill in.

use actipm_lp::{Model, sparse};

use crate::Estimate;

/// The share of the rows that are left of the variables predicted inactive, once every row and
/// column with a single entry has been taken away, again and again. It costs one pass over them.
pub fn kernel_share(model: &Model, estimate: &Estimate) -> f64 {
    let (a, m) = (model.matrix(), model.row_count());
    let chosen: Vec<_> = (0..estimate.ranks.len()).filter(|&v| estimate.ranks[v] > 0.0).collect();
    // A graph whose nodes are the rows, then the chosen variables.
    let rows = |v: usize| {
        let logical = v.checked_sub(a.ncols());
        let rows = if logical.is_some() { &[] } else { sparse::column(a, v).0 };
        rows.iter().copied().chain(logical)
    };
    let edges = || (m..).zip(&chosen).flat_map(|(node, &v)| rows(v).map(move |i| (i, node)));
    let mut degrees = vec![0; m + chosen.len()];
    edges().for_each(|(i, node)| [i, node].into_iter().for_each(|end| degrees[end] += 1));
    let mut starts = degrees.clone();
    starts.push(0);
    (1..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
    let mut neighbours = vec![0; starts[degrees.len()]];
    for (from, to) in edges().flat_map(|(i, node)| [(i, node), (node, i)]) {
        starts[from] -= 1;
        neighbours[starts[from]] = to as u32;
    }
    let around =
        |node: usize| neighbours[starts[node]..starts[node + 1]].iter().map(|&it| it as usize);

    let mut singletons: Vec<_> = (0..degrees.len()).filter(|&node| degrees[node] == 1).collect();
    while let Some(node) = singletons.pop() {
        let partner = around(node).find(|&other| degrees[node] == 1 && degrees[other] > 0);
        let Some(partner) = partner else { continue };
        degrees[partner] = 0;
        for other in around(partner) {
            degrees[other] = degrees[other].saturating_sub(1);
            if degrees[other] == 1 {
                singletons.push(other);
            }
        }
    }
    let left = |degrees: &[usize]| degrees.iter().filter(|&&degree| degree > 0).count();
    left(&degrees[..m]).min(left(&degrees[m..])) as f64 / m.max(1) as f64
}
