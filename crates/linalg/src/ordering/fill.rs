//! Approximate minimum mean fill (Rothberg and Eisenstat), on the quotient graph of AMD (Amestoy, Davis
//! and Duff).
//!
//! An eliminated node becomes an *element*, which stands for the clique of its neighbours. Every other
//! node lists its elements, and then the nodes that it is joined to directly. Nodes with the same lists
//! merge, and weigh as many as they stand for.

use super::Ordering;
use super::queue::Queue;
use crate::Pattern;
use crate::tree::NONE;

#[derive(Clone, Copy, Default)]
struct Node {
    /// Where its list is.
    start: usize,
    length: u32,
    /// The elements among that.
    elements: u32,
    /// A bound on its neighbours' weight. For an element, the weight of its nodes.
    degree: u32,
    /// The next of the nodes that it stands for, and the last.
    next: u32,
    last: u32,
}

/// The mark of an element that a later one covers.
const ABSORBED: u64 = 0;

struct Graph {
    lists: Vec<u32>,
    nodes: Vec<Node>,
    /// Zero once a node is eliminated or merged, and negative while it is in the new element.
    weights: Vec<i32>,
    /// For an element, `stamp` plus its weight outside the new one.
    marks: Vec<u64>,
    stamp: u64,
    queue: Queue,
    /// The nodes of the new element, each with a hash of its list.
    hashed: Vec<(u32, u32)>,
    order: Vec<u32>,
    /// The entries and the flops of the factor so far.
    nonzeros: f64,
    flops: f64,
}

/// An order for `pattern`, which holds each entry once.
pub(super) fn order(pattern: &Pattern) -> Ordering {
    let (graph, size) = (pattern.neighbours(), pattern.size());
    let node = |v: usize| {
        let length = graph.span(v).len() as u32;
        let start = graph.span(v).start;
        Node { start, length, elements: 0, degree: length, next: NONE, last: v as u32 }
    };
    let nodes: Vec<_> = (0..size).map(node).collect();
    let mut graph = Graph {
        lists: graph.rows,
        nodes,
        weights: vec![1; size],
        marks: vec![1; size],
        stamp: 2,
        queue: Queue::new(size),
        hashed: Vec::new(),
        order: Vec::with_capacity(size),
        nonzeros: 0.0,
        flops: 0.0,
    };
    (0..size).for_each(|v| graph.queue.push(v as u32, score(graph.nodes[v].degree, 0, 1)));
    while let Some(pivot) = graph.queue.pop() {
        graph.eliminate(pivot as usize);
    }
    let mut position = vec![0; size];
    graph.order.iter().zip(0..).for_each(|(&node, k)| position[node as usize] = k);
    Ordering { position, nonzeros: graph.nonzeros, flops: graph.flops }
}

/// Twice the fill from a node, if so many of its neighbours are a `clique` already, shared out over its
/// `weight`. The whole weight as the divisor would let one node grow at the cost of the rest.
fn score(degree: u32, clique: u32, weight: u32) -> f32 {
    let (d, c, w) = (degree as f32, clique as f32, weight as f32);
    (d - c) * (d + c - 1.0).max(0.0) / (w * w.sqrt()).sqrt()
}

impl Graph {
    fn eliminate(&mut self, pivot: usize) {
        let done = self.order.len();
        let members = self.form_element(pivot);
        self.weigh_elements(members.clone());
        self.hashed.clear();
        let mut weight = 0;
        for at in members.clone() {
            let v = self.lists[at] as usize;
            if self.prune(v, pivot) {
                weight -= self.weights[v];
            } else {
                // It has no neighbour outside the element, so it adds no fill.
                self.emit(v);
            }
        }
        self.stamp += self.nodes.len() as u64 + 1;
        self.merge_twins();
        let (weight, left) = (weight as u32, (self.nodes.len() - self.order.len()) as u32);
        let mut end = members.start;
        for at in members.clone() {
            let v = self.lists[at] as usize;
            if self.weights[v] != 0 {
                self.weights[v] = -self.weights[v];
                let (own, node) = (self.weights[v] as u32, &mut self.nodes[v]);
                node.degree = (node.degree + weight).min(left) - own;
                self.queue.push(v as u32, score(node.degree, weight - own, own));
                self.lists[end] = v as u32;
                end += 1;
            }
        }
        self.lists.truncate(end);
        let element = &mut self.nodes[pivot];
        (element.start, element.length) = (members.start, (end - members.start) as u32);
        element.degree = weight;
        for below in (0..self.order.len() - done).map(|k| k as f64 + f64::from(weight)) {
            self.nonzeros += below;
            self.flops += below * (below + 1.0);
        }
    }

    /// Puts a node in the order, with all that it stands for.
    fn emit(&mut self, v: usize) {
        self.weights[v] = 0;
        let next = |&v: &u32| Some(self.nodes[v as usize].next).filter(|&next| next != NONE);
        self.order.extend(std::iter::successors(Some(v as u32), next));
    }

    /// Lists the pivot's neighbours after all other lists.
    fn form_element(&mut self, pivot: usize) -> std::ops::Range<usize> {
        self.emit(pivot);
        let (Node { start, length, elements, .. }, first) = (self.nodes[pivot], self.lists.len());
        for at in start..start + elements as usize {
            let e = self.lists[at] as usize;
            if std::mem::replace(&mut self.marks[e], ABSORBED) != ABSORBED {
                self.gather(self.nodes[e].start, self.nodes[e].length);
            }
        }
        self.gather(start + elements as usize, length - elements);
        first..self.lists.len()
    }

    #[inline]
    fn gather(&mut self, start: usize, length: u32) {
        for at in start..start + length as usize {
            let v = self.lists[at];
            let weight = &mut self.weights[v as usize];
            if *weight > 0 {
                *weight = -*weight;
                self.queue.remove(v);
                self.lists.push(v);
            }
        }
    }

    /// Marks each element of these `members` with its weight outside them.
    fn weigh_elements(&mut self, members: std::ops::Range<usize>) {
        let Self { lists, nodes, weights, marks, stamp, .. } = self;
        for &v in &lists[members] {
            let (node, weight) = (nodes[v as usize], -weights[v as usize] as u64);
            for &e in &lists[node.start..][..node.elements as usize] {
                let mark = &mut marks[e as usize];
                if *mark >= *stamp {
                    *mark -= weight;
                } else if *mark != ABSORBED {
                    *mark = *stamp + u64::from(nodes[e as usize].degree) - weight;
                }
            }
        }
    }

    /// Replaces all in a node's list that the `pivot` now covers by the pivot, and bounds its degree
    /// outside that. Returns whether anything else is left.
    fn prune(&mut self, v: usize, pivot: usize) -> bool {
        let Self { lists, nodes, weights, marks, stamp, hashed, .. } = self;
        let node = &mut nodes[v];
        let list = &mut lists[node.start..][..node.length as usize];
        let (mut kept, mut degree, mut hash) = (0, 0, 0u32);
        for at in 0..node.elements as usize {
            let e = list[at];
            let mark = &mut marks[e as usize];
            if *mark > *stamp {
                (list[kept], kept) = (e, kept + 1);
                (degree, hash) = (degree + *mark - *stamp, hash.wrapping_add(e));
            } else {
                *mark = ABSORBED;
            }
        }
        let elements = kept;
        for at in node.elements as usize..list.len() {
            let (w, weight) = (list[at], weights[list[at] as usize].max(0));
            list[kept] = w;
            kept += usize::from(weight > 0);
            degree += weight as u64;
            hash = hash.wrapping_add(if weight > 0 { w } else { 0 });
        }
        if kept == 0 {
            return false;
        }
        // There is room, since the pivot or one of its elements has left the list.
        list[kept] = list[elements];
        list[elements] = pivot as u32;
        (node.elements, node.length) = (elements as u32 + 1, kept as u32 + 1);
        node.degree = degree.min(u64::from(node.degree)) as u32;
        hashed.push((hash, v as u32));
        true
    }

    /// Merges the nodes of the new element that have the same lists.
    fn merge_twins(&mut self) {
        let Self { lists, nodes, weights, marks, stamp, hashed, .. } = self;
        hashed.sort_unstable();
        let list = |node: Node| &lists[node.start..][..node.length as usize];
        for alike in hashed.chunk_by(|a, b| a.0 == b.0) {
            for (k, &(_, v)) in alike[..alike.len() - 1].iter().enumerate() {
                let (v, node) = (v as usize, nodes[v as usize]);
                if weights[v] == 0 {
                    continue;
                }
                list(node).iter().for_each(|&it| marks[it as usize] = *stamp);
                for &(_, w) in &alike[k + 1..] {
                    let other = nodes[w as usize];
                    if weights[w as usize] != 0
                        && other.length == node.length
                        && list(other).iter().all(|&it| marks[it as usize] == *stamp)
                    {
                        weights[v] += std::mem::take(&mut weights[w as usize]);
                        let last = std::mem::replace(&mut nodes[v].last, other.last);
                        nodes[last as usize].next = w;
                    }
                }
                *stamp += 1;
            }
        }
    }
}
