//! Nodes by their scores, of which only the leading bits count. Among equals the latest comes first.

use crate::tree::NONE;

/// The bits of an `f32` that are left out of a key. Scores that agree within 2% may be taken as equal.
const IGNORED_BITS: u32 = 17;
/// The keys from one to 2⁶⁴.
const KEYS: usize = 65 << (23 - IGNORED_BITS);

/// A doubly linked list for each key. Its head is a link of its own, after those of the nodes.
pub(super) struct Queue {
    /// The previous and the next.
    links: Vec<[u32; 2]>,
    size: usize,
    /// No list before this head has a node.
    least: usize,
}

impl Queue {
    pub fn new(size: usize) -> Self {
        Self { links: vec![[NONE; 2]; size + KEYS], size, least: size + KEYS }
    }

    #[inline]
    pub fn push(&mut self, node: u32, score: f32) {
        let key = ((1.0 + score).to_bits() - 1f32.to_bits()) >> IGNORED_BITS;
        let head = self.size + key as usize;
        let next = std::mem::replace(&mut self.links[head][1], node);
        self.links[node as usize] = [head as u32, next];
        if next != NONE {
            self.links[next as usize][0] = node;
        }
        self.least = self.least.min(head);
    }

    #[inline]
    pub fn remove(&mut self, node: u32) {
        let [previous, next] = self.links[node as usize];
        self.links[previous as usize][1] = next;
        if next != NONE {
            self.links[next as usize][0] = previous;
        }
    }

    pub fn pop(&mut self) -> Option<u32> {
        self.least += self.links[self.least..].iter().position(|head| head[1] != NONE)?;
        let node = self.links[self.least][1];
        self.remove(node);
        Some(node)
    }
}
