//! The orders that METIS gives.

use std::collections::BTreeSet;
use std::thread;

use actipm_native::nested_dissection;

use crate::support::grid;

/// The entries below the diagonal of the Cholesky factor in this order.
fn factor_entries(offsets: &[u32], neighbours: &[u32], order: &[u32]) -> usize {
    let mut position = vec![0; order.len()];
    order.iter().enumerate().for_each(|(k, &v)| position[v as usize] = k);
    let mut columns = vec![BTreeSet::new(); order.len()];
    let eliminate = |(k, &v): (usize, &u32)| {
        let mut column = std::mem::take(&mut columns[k]);
        let adjacent = &neighbours[offsets[v as usize] as usize..offsets[v as usize + 1] as usize];
        column.extend(adjacent.iter().map(|&w| position[w as usize]).filter(|&later| later > k));
        let count = column.len();
        if let Some(parent) = column.pop_first() {
            columns[parent].append(&mut column);
        }
        count
    };
    order.iter().enumerate().map(eliminate).sum()
}

fn is_permutation(mut order: Vec<u32>, nodes: u32) -> bool {
    order.sort_unstable();
    order.into_iter().eq(0..nodes)
}

#[test]
fn a_grid_fills_less_than_half_of_its_band() {
    let (offsets, neighbours) = grid(60);
    let order = nested_dissection(&offsets, &neighbours).unwrap();
    let band = factor_entries(&offsets, &neighbours, &(0..3600).collect::<Vec<_>>());
    assert!(2 * factor_entries(&offsets, &neighbours, &order) < band);
    assert!(is_permutation(order, 3600));
}

#[test]
fn an_edge_a_clique_and_lone_nodes_are_ordered() {
    for (offsets, neighbours) in [
        (&[0, 1, 2][..], &[1, 0][..]),
        (&[0, 2, 4, 6], &[1, 2, 0, 2, 0, 1]),
        (&[0, 0, 1, 1, 2, 2], &[3, 1]),
    ] {
        let order = nested_dissection(offsets, neighbours).unwrap();
        assert!(is_permutation(order, offsets.len() as u32 - 1));
    }
}

#[test]
fn what_is_no_graph_is_refused() {
    for (offsets, neighbours) in [
        (&[][..], &[][..]),
        (&[0], &[0]),
        (&[0, 1], &[0]),
        (&[0, 1, 1], &[1]),
        (&[0, 1, 2], &[2, 0]),
        (&[0, 2, 1], &[1]),
        (&[0, 1, 3], &[1, 0]),
    ] {
        assert_eq!(nested_dissection(offsets, neighbours), None, "{offsets:?}");
    }
}

#[test]
fn concurrent_calls_give_the_same_order() {
    let (offsets, neighbours) = grid(80);
    let order = || nested_dissection(&offsets, &neighbours).unwrap();
    let alone = order();
    thread::scope(|scope| {
        for worker in [(); 4].map(|()| scope.spawn(order)) {
            assert!(worker.join().unwrap() == alone);
        }
    });
}
