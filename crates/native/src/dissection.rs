//! Nested dissection by METIS.
//!
//! `METIS_NodeND` takes over SIGTERM and SIGABRT for the whole process, to catch its own errors.
//! `METIS_NodeNDP` for one processor is the same recursion, and installs no handler. If memory
//! runs out it aborts, as Rust does.

use std::ptr::null_mut;
use std::sync::{Mutex, PoisonError};

use metis_sys::{METIS_NOPTIONS, METIS_NodeNDP, idx_t, rstatus_et_METIS_OK};

/// METIS seeds and draws from C's `rand`: one call at a time keeps orderings repeatable.
static METIS: Mutex<()> = Mutex::new(());

/// An elimination order for the graph whose node v has the neighbours
/// `neighbours[offsets[v]..offsets[v + 1]]`; `None` if METIS fails or the arrays are not a
/// loop-free graph with each edge listed from both ends.
pub fn nested_dissection(offsets: &[u32], neighbours: &[u32]) -> Option<Vec<u32>> {
    let nodes = offsets.len().checked_sub(1)?;
    if neighbours.is_empty() || !is_undirected(offsets, neighbours) {
        return None;
    }
    let narrowed =
        |list: &[u32]| list.iter().map(|&v| v.try_into().ok()).collect::<Option<Vec<idx_t>>>();
    let (mut offsets, mut neighbours) = (narrowed(offsets)?, narrowed(neighbours)?);
    let (mut order, mut position) = (vec![0; nodes], vec![0; nodes]);
    // −1 asks for the default of each option.
    let mut options = [-1; METIS_NOPTIONS as usize];
    let mut sizes = [0];
    let count = idx_t::try_from(nodes).ok()?;
    let _alone = METIS.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: the graph was checked above, both orders have one entry a node, and `sizes` has
    // the one entry that one processor needs.
    let status = unsafe {
        METIS_NodeNDP(
            count,
            offsets.as_mut_ptr(),
            neighbours.as_mut_ptr(),
            null_mut(),
            1,
            options.as_mut_ptr(),
            order.as_mut_ptr(),
            position.as_mut_ptr(),
            sizes.as_mut_ptr(),
        )
    };
    (status == rstatus_et_METIS_OK).then(|| order.into_iter().map(|node| node as u32).collect())
}

/// Whether the lists are sorted, in range and loop-free, and mirror each other.
fn is_undirected(offsets: &[u32], neighbours: &[u32]) -> bool {
    let nodes = offsets.len() - 1;
    if offsets[0] != 0 || !offsets.is_sorted() || offsets[nodes] as usize != neighbours.len() {
        return false;
    }
    // Visiting v in order meets each sorted list in order, if and only if the lists mirror.
    let mut next = offsets.to_vec();
    (0..nodes).all(|v| {
        neighbours[offsets[v] as usize..offsets[v + 1] as usize].iter().all(|&w| {
            let w = w as usize;
            let open = w != v && w < nodes && next[w] < offsets[w + 1];
            open && {
                next[w] += 1;
                neighbours[next[w] as usize - 1] as usize == v
            }
        })
    })
}
